import { resolve } from "@std/path";
import { type Place, readText, RpmkitError } from "../../base/mod.ts";
import { hasUnknown, type MacroContext } from "../../macro/mod.ts";
import type { SpecPackage } from "../../spec/mod.ts";

/** An expanded line of `%files`. Only one from a `-f` list has a file. */
export interface ListedLine extends Partial<Place> {
  text: string;
}

/** Reports a fault that the macro `%_NAME_terminate_build` makes an error or a warning. */
export type Complain = (name: string, message: string) => void;

async function readList(file: string, macros: MacroContext, complain: Complain) {
  const content = readText(file);
  const lines = content.split("\n").map((text, i) => ({ text, file, line: i + 1 }))
    .filter(({ text }) => !/^\s*#/.test(text));
  if (lines.length <= 1 && !lines[0]?.text) complain("empty_manifest", `Empty %files file ${file}`);
  return await macros.withLayer((layer) => {
    layer.set("license", "%%license");
    return lines.flatMap((line): ListedLine[] => {
      if (!line.text.includes("%")) return [line];
      layer.place = { file, line: line.line };
      return layer.expand(line.text).split("\n").map((text) => ({ ...line, text }));
    });
  }, { hint: content });
}

/** The lines of a package's `%files` sections, and after them those of its `-f` lists. */
export async function readFileLists(
  target: SpecPackage,
  { macros, buildDir, complain }: { macros: MacroContext; buildDir: string; complain: Complain },
): Promise<ListedLine[]> {
  let lines: ListedLine[] = target.files.flatMap(({ section }) => section.body);
  for (const list of target.files.flatMap(({ lists }) => lists)) {
    lines = lines.concat(await readList(resolve(buildDir, list), macros, complain));
  }
  const unknown = lines.find(({ text }) => hasUnknown(text));
  if (unknown) throw macros.explainUnknown(unknown.text, `the files of ${target.name}`);
  if (lines.some(({ text }) => text.includes("\0"))) {
    throw new RpmkitError(`A %files list of ${target.name} holds NUL bytes. Give one name a line`);
  }
  return lines;
}
