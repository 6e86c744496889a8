/**
 * Builds `dist/`: a bundle for each command in `lib/`, and its launcher in `bin/`. Each command is
 * bundled alone, so that it loads no code of the others. `NOTICES` has the libraries' licences.
 *
 * usage: deno task build [COMMAND...] [--out DIR]
 */
import { join, resolve } from "@std/path";
import { commands } from "../cli/commands.ts";
import { parseArguments } from "../cli/framework/mod.ts";
import { bundleCommands, root } from "./package/bundle_commands.ts";
import { launcher } from "./package/launcher.ts";
import { notices } from "./package/notices.ts";

const args = await parseArguments(Deno.args, [{ long: "out", value: "DIR", help: "The folder" }]);
const out = resolve(root, args.value("out") ?? "dist");
const whole = args.operands.length === 0;
const [bin, lib] = [join(out, "bin"), join(out, "lib")];
for (const folder of [bin, lib]) {
  await Deno.mkdir(folder, { recursive: true });
  if (whole) await Deno.remove(folder, { recursive: true }).then(() => Deno.mkdir(folder));
}
await Deno.remove(join(lib, "deno")).catch(() => {});
await Deno.symlink(Deno.execPath(), join(lib, "deno"));

const names = whole ? [...Object.keys(commands), "rpmkit"] : args.operands;
await bundleCommands(names, lib);
for (const name of names) {
  await Deno.writeTextFile(join(bin, name), launcher(name), { mode: 0o755 });
}
await Deno.writeTextFile(join(out, "NOTICES"), notices(root));
