import type { Arguments, Command, Io, Option } from "../framework/mod.ts";

/** A command that serves another tool's command line. */
export interface StandIn extends Command {
  /** What to parse in place of that command line. */
  argv?: string[];
}

/** The options, then those of `more` whose long names are free. */
export function addOptions(options: Option[], more: Option[]): Option[] {
  return [...options, ...more.filter(({ long }) => !options.some((own) => own.long === long))];
}

/** The command, as if a switch were always given. */
export function withSwitch(command: Command, name: string): Command {
  return {
    ...command,
    run(args: Arguments, io: Io) {
      args.given.unshift({ name, value: "" });
      return command.run(args, io);
    },
  };
}
