import { join } from "@std/path";
import { VERSION } from "../../lib/base/mod.ts";
import { type Command, describeOption, optionsOf, spellOption } from "../framework/mod.ts";
import { outputFolder } from "./output_folder.ts";
import { command as rpmkit } from "./rpmkit.ts";
import { loadSubcommands } from "./subcommands.ts";

const GLYPHS: Record<string, string> = {
  "\\": "\\e",
  "-": "\\-",
  "'": "\\(aq",
  "`": "\\(ga",
  "~": "\\(ti",
  "^": "\\(ha",
};

/** A line that roff prints as it is, in characters that can be pasted into a shell. */
function roff(text: string): string {
  return text.replace(/[\\\-'`~^]/g, (char) => GLYPHS[char]).replace(/^\./gm, "\\&.");
}

const bold = (text: string): string => `\\fB${roff(text)}\\fR`;
const entry = (term: string, text: string): string => `.TP\n${term}\n${roff(text)}.`;
const pageName = ({ name }: Command): string => name.replace(" ", "-");
const reference = (command: Command): string => `${bold(pageName(command))}(1)`;

function formatPage(command: Command, ending: string[]): string {
  const name = pageName(command);
  return [
    `.TH ${roff(name.toUpperCase())} 1 "" "rpmkit ${VERSION}" "rpmkit manual"`,
    ".nh\n.ad l",
    ".SH NAME",
    `${roff(name)} \\- ${roff(command.summary)}`,
    ".SH SYNOPSIS",
    command.usage.map((form) => `${bold(command.name)} ${roff(form)}`).join("\n.br\n"),
    ".SH OPTIONS",
    ...optionsOf(command).map((option) => entry(bold(spellOption(option)), describeOption(option))),
    ".SH EXAMPLES",
    ...command.examples.map(({ run, note }) => `.PP\n${roff(note)}:\n.RS\n${bold(run)}\n.RE`),
    ...ending,
    "",
  ].join("\n");
}

export const command: Command = {
  name: "rpmkit manpages",
  summary: "Write a man page for each command into a folder",
  usage: ["DIR"],
  options: [],
  examples: [{ run: "rpmkit manpages ~/.local/share/man/man1", note: "Install the pages" }],
  async run(args, io) {
    const folder = outputFolder(args);
    const all = [...(await loadSubcommands()).values()];
    const index = [".SH COMMANDS", ...all.map((one) => entry(reference(one), one.summary))];
    const pages = new Map([rpmkit, ...all].map((one) => [join(folder, `${pageName(one)}.1`), one]));
    await io.each(pages.keys(), (file) => {
      const one = pages.get(file)!;
      const ending = one === rpmkit ? index : [".SH SEE ALSO", reference(rpmkit)];
      Deno.writeTextFileSync(file, formatPage(one, ending));
      io.out(`${file}\n`);
    });
  },
};
