import type { Arguments } from "./arguments.ts";
import type { Io } from "./io.ts";

/** One row of a command's option table, from which parsing and help are made. */
export interface Option {
  /** The long name without dashes. {@link Arguments} knows the option by it. */
  long: string;
  /** One letter. */
  short?: string;
  /** Further long names. */
  aliases?: string[];
  /** The value's name in the help, such as `FILE` or `DIR`. Without it the option is a switch. */
  value?: string;
  /** The value may be left out, and is then empty. It must be attached: `--flag=value`. */
  optional?: boolean;
  /** The only values allowed. */
  choices?: string[];
  /** One sentence with no full stop. */
  help: string;
}

/** A command: its option table, its help and its work. */
export interface Command {
  name: string;
  /** One line with no full stop. */
  summary: string;
  /** Each form of the call, without the command's name. */
  usage: string[];
  options: Option[];
  examples: { run: string; note: string }[];
  /** Does the work. The exit status is the number returned, else 1 after `io.fail`, else 0. */
  run(args: Arguments, io: Io): Promise<number | void> | number | void;
}

/** The option that every command has. One whose peer takes `-v` for it lists it with that letter. */
export const versionOption: Option = { long: "version", help: "Show rpmkit's version" };

/** A command's own options, and the two that all have, less any name that it uses itself. */
export function optionsOf({ options }: Command): Option[] {
  const short = options.some((option) => option.short === "h") ? undefined : "h";
  const common: Option[] = [
    { long: "help", short, help: "Show this help" },
    versionOption,
  ];
  return [...options, ...common.filter(({ long }) => !options.some((own) => own.long === long))];
}
