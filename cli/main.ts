/** `rpmkit COMMAND …`: the entry that reaches every command. */
import { runCommand } from "./framework/mod.ts";
import { chooseCall } from "./rpmkit/choose_call.ts";

const { command, argv } = await chooseCall(Deno.args);
Deno.exit(await runCommand(command, argv));
