import { fileFlagLetters, fileState } from "../../header/mod.ts";
import type { BrokenDependency } from "./verify_dependencies.ts";
import type { FileVerdict } from "./verify_files.ts";

const VERBS = {
  requires: "is needed by",
  conflicts: "conflicts with",
  obsoletes: "is obsoleted by",
} as const;

/** rpm's report of a package's broken dependencies. */
export function brokenDependencyLines(label: string, broken: readonly BrokenDependency[]): string {
  if (broken.length === 0) return "";
  return `Unsatisfied dependencies for ${label}:\n` +
    broken.map((one) =>
      `\t${one.dependency} ${VERBS[one.kind]} ${
        one.installed ? "(installed) " : ""
      }${one.package}\n`
    ).join("");
}

/** rpm's line for one file, such as `S.5....T.  c /etc/motd`. */
export function verdictLine({ file, result, reason }: FileVerdict): string {
  const mark = fileFlagLetters(file.flags)[0] ?? " ";
  const note = reason ?? (file.state ? fileState(file.state) : "");
  const start = result === "missing" ? "missing   " : `${result}  `;
  return `${start}${mark} ${file.path}${note && ` (${note})`}\n`;
}
