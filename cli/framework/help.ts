import { type Command, type Option, optionsOf } from "./command.ts";

const WIDTH = 100;
const FLAG_COLUMN = 32;

/** Every spelling of an option, with its value: `-D, --define MACRO`. */
export function spellOption({ long, short, aliases = [], value, optional }: Option): string {
  const names = [...short ? [`-${short}`] : [], ...[long, ...aliases].map((name) => `--${name}`)];
  return names.join(", ") + (!value ? "" : optional ? `[=${value}]` : ` ${value}`);
}

/** An option's help, with the values that it allows. */
export function describeOption({ help, choices }: Option): string {
  return choices ? `${help} (${choices.join(", ")})` : help;
}

/** A term and its text in two columns, the second wrapped. */
export function helpRow(term: string, text: string, column: number = FLAG_COLUMN): string {
  const indent = "\n" + " ".repeat(column);
  const lines = text.match(new RegExp(`\\S.{0,${WIDTH - column - 1}}(?=\\s|$)|\\S+`, "g")) ?? [];
  const head = `  ${term}`;
  return (head.length + 2 > column ? head + indent : head.padEnd(column)) + lines.join(indent);
}

/** The text of `--help`. */
export function formatHelp(command: Command): string {
  return [
    `${command.name}: ${command.summary}`,
    "",
    "Usage:",
    ...command.usage.map((form) => `  ${command.name} ${form}`),
    "",
    "Options:",
    ...optionsOf(command).map((option) =>
      helpRow((option.short ? "" : "    ") + spellOption(option), describeOption(option))
    ),
    "",
    "Examples:",
    ...command.examples.map(({ run, note }) => `  # ${note}\n  ${run}\n`),
  ].join("\n");
}
