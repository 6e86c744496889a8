import { findTag, tagNames } from "../../lib/header/mod.ts";
import { type DataFormat, formatData } from "../framework/mod.ts";

/** `--querytags`: every tag's name, and when verbose or as data, its number and type. */
export async function listTags(verbose: boolean, format?: DataFormat): Promise<string> {
  const tags = tagNames().map((name) => {
    const { number, type } = findTag(name)!;
    return { name, number, type: type === "bin" ? "blob" : type };
  });
  if (format) return await formatData(tags, format);
  return tags.map(({ name, number, type }) =>
    verbose ? `${name.padEnd(20)} ${String(number).padStart(6)} ${type}\n` : `${name}\n`
  ).join("");
}
