import { RpmkitError } from "../base/mod.ts";
import type { Dependency, DependencyKind } from "./dependency.ts";
import { formatRichDependency, readRichDependency, richLeaves } from "./rich_dependency.ts";
import { parseComparison } from "./sense.ts";

/** Options for {@link parseDependencies}. */
export interface DependencyOptions {
  /** The list that the value is for, which decides what is allowed. The default is `requires`. */
  kind?: DependencyKind;
  /** `Sense` bits to add to each dependency. */
  flags?: number;
  /** Receives what rpm only warns of. */
  warn?: (message: string) => void;
}

const WORD = /[^ \t\n\v\f\r,]+/g;
const PLAIN_ONLY = ["provides", "obsoletes", "order", "trigger", "filetrigger", "transfiletrigger"];

function check({ name, version }: Dependency, text: string, options: DependencyOptions): void {
  const fail = (reason: string) => {
    throw new RpmkitError(`${reason}: ${text}`);
  };
  const checkCharacters = (word: string, illegal: RegExp) => {
    const found = illegal.exec(word);
    if (found) fail(`Illegal char '${found[0]}' in`);
    if (word.includes("..")) fail('Illegal sequence ".." in');
    if (/[%{}]/.test(word)) options.warn?.(`Possible unexpanded macro in: ${text}`);
  };
  if (!/^[\w/\u0080-\uffff]/.test(name)) {
    fail("Dependency tokens must begin with alpha-numeric, '_' or '/'");
  }
  if (options.kind === "obsoletes" && /[^\w.+%{}-]|\.\./.test(name)) {
    fail("Only package names are allowed in Obsoletes");
  }
  if (options.kind?.endsWith("filetrigger") && name[0] !== "/") {
    fail("File trigger conditions must begin with '/'");
  }
  if (!version) return;
  if (name[0] === "/") fail("Versioned file name not permitted");
  checkCharacters(version, /[^\w.+%{}~^:-]/u);
  if (/-.*-/.test(version)) fail("Invalid version (double separator '-')");
  if (/:.*:/.test(version)) fail("Invalid version (double separator ':')");
  if (/^\d*[^\d:].*:/.test(version)) fail("Invalid version (epoch must be unsigned integer)");
}

/**
 * Parses the value of a spec's dependency tag, and refuses what rpm refuses. The order is kept.
 *
 * ```ts
 * parseDependencies("gcc, make >= 4 (a or b)").length; // 3
 * ```
 */
export function parseDependencies(text: string, options: DependencyOptions = {}): Dependency[] {
  const { kind = "requires", flags = 0 } = options;
  const wordFrom = (start: number) => {
    WORD.lastIndex = start;
    const found = WORD.exec(text);
    return found && { text: found[0], start: found.index, end: WORD.lastIndex };
  };
  const dependencies: Dependency[] = [];
  for (let word = wordFrom(0); word;) {
    if (word.text[0] === "(") {
      if (PLAIN_ONLY.includes(kind)) {
        throw new RpmkitError(`No rich dependencies allowed for this type: ${text}`);
      }
      const { rich, end } = readRichDependency(text, word.start, kind);
      for (const leaf of richLeaves(rich)) check(leaf, text, options);
      dependencies.push({ name: formatRichDependency(rich), flags, version: "" });
      word = wordFrom(end);
      continue;
    }
    const dependency = { name: word.text, flags, version: "" };
    word = wordFrom(word.end);
    const comparison = word && parseComparison(word.text);
    if (word && comparison) {
      word = wordFrom(word.end);
      if (!word) throw new RpmkitError(`Version required: ${text}`);
      dependency.flags |= comparison;
      dependency.version = word.text;
      word = wordFrom(word.end);
    }
    check(dependency, text, options);
    dependencies.push(dependency);
  }
  return dependencies;
}
