import { RpmkitError } from "../../base/mod.ts";

/** One entry of a `%files` list. */
export interface FilesEntry {
  /** The literal path, or its literal start where there is a `glob`. */
  path: string;
  /** A pattern that follows the path, and is written as it is. */
  glob?: string;
  /** Such as `%dir` or `%lang(de)`. */
  directive?: string;
}

function escapePath(path: string, glob: string): string {
  const text = path.replaceAll("%", "%%");
  // Quotes would make the glob literal too.
  if (glob) return text.replace(/[\s"'\\*?[\]{}]/g, "\\$&") + glob;
  return /[\s"'\\*?[\]{}]/.test(text) ? `"${text.replace(/["\\]/g, "\\$&")}"` : text;
}

/** Before 4.19 rpm expands a list three times, and has no escapes: `?` stands in for them. */
function escapeLegacyPath(path: string, glob: string): string {
  const text = path.replaceAll("%", "%".repeat(8));
  if (!glob && !/["\\*?[\]{}]/.test(text)) return /[ \t]/.test(text) ? `"${text}"` : text;
  return text.replace(/[ \t"'\\*?[\]{}]/g, (char) => "*?[".includes(char) ? `[${char}]` : "?") +
    glob;
}

/** An entry as a line for `%files -f`. `legacy` writes it for rpm 4.18 and older. */
export function filesLine({ path, glob = "", directive }: FilesEntry, legacy = false): string {
  if (/[\n\r\0]/.test(path)) {
    throw new RpmkitError(`A %files list cannot hold ${JSON.stringify(path)}. Rename the file`);
  }
  const text = (legacy ? escapeLegacyPath : escapePath)(path, glob);
  return directive ? `${directive} ${text}` : text;
}
