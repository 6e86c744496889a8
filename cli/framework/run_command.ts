import { UsageError, VERSION } from "../../lib/base/mod.ts";
import { parseArguments } from "./arguments.ts";
import { type Command, optionsOf } from "./command.ts";
import { formatHelp } from "./help.ts";
import { Io, OutputError } from "./io.ts";

/** The name of a thread that serves a batch, instead of running the command. */
export const WORKER_NAME = "rpmkit-batch";

async function dispatch(command: Command, argv: string[], io: Io): Promise<number> {
  try {
    const args = await parseArguments(argv, optionsOf(command));
    const asked = (name: string): boolean =>
      args.has(name) && !command.options.some(({ long }) => long === name);
    let status: number | void = undefined;
    if (asked("help")) io.out(formatHelp(command));
    else if (args.has("version")) io.out(`${command.name} (rpmkit) ${VERSION}\n`);
    else status = await command.run(args, io);
    return status ?? (io.failed ? 1 : 0);
  } catch (error) {
    if (error instanceof OutputError) throw error;
    io.fail(error);
    if (!(error instanceof UsageError)) return 1;
    io.err(`Try '${command.name} --help'.\n`);
    return 2;
  }
}

/** Runs a command under the rules that all share, and gives its exit status. */
export async function runCommand(command: Command, argv: string[]): Promise<number> {
  const io = new Io(command.name);
  if ((globalThis as { name?: string }).name === WORKER_NAME) {
    const { serveBatches } = await import("../batch/worker.ts");
    return await serveBatches(command, await parseArguments(argv, optionsOf(command)), io);
  }
  let status: number | undefined;
  try {
    status = await dispatch(command, argv, io);
    io.flush();
    return status;
  } catch (error) {
    // An answer that lies in the status, such as vercmp's, holds though nobody reads the text.
    if (error instanceof OutputError && error.closedPipe) return status ?? (io.failed ? 1 : 0);
    io.fail(error);
    return 1;
  }
}
