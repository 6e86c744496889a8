import { fileError, globToRegExp, RpmkitError } from "../../base/mod.ts";

/** How many patterns the braces of one name may stand for. */
export const MAX_BRACE_PATTERNS = 65_536;

/** The names that lead nowhere, as against those that cannot be read. */
function isAbsence(error: unknown): boolean {
  const { NotFound, NotADirectory, FilesystemLoop } = Deno.errors;
  return [NotFound, NotADirectory, FilesystemLoop].some((kind) => error instanceof kind);
}

/** What is at a path, without following a last symbolic link. */
export function inspect(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.lstatSync(path);
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw fileError(error, "read", path);
  }
}

/** A folder's entries. Whatever is no folder has none. */
export function entriesOf(folder: string): Deno.DirEntry[] {
  let entries: Deno.DirEntry[];
  try {
    entries = [...Deno.readDirSync(folder)];
  } catch (error) {
    if (isAbsence(error)) return [];
    throw fileError(error, "list", folder);
  }
  for (const { name } of entries) {
    if (name.includes("\ufffd") && !inspect(`${folder}/${name}`)) {
      throw new RpmkitError(`The name of ${folder}/${name} is not UTF-8. Rename the file`);
    }
  }
  return entries;
}

/** A pattern read as a plain name. */
export function literalOf(pattern: string): string {
  return pattern.replace(/\\(.)/gs, "$1");
}

/** The pattern once for each choice in its first braces, if it has any. */
function splitBraces(pattern: string): string[] | undefined {
  const cuts: number[] = [];
  let depth = 0;
  for (const { 0: char, index } of pattern.matchAll(/\\.|[{,}]/gs)) {
    if (char === "{" ? depth++ === 0 : char === "," && depth === 1) cuts.push(index);
    else if (char === "}" && depth > 0 && --depth === 0) {
      const [before, after] = [pattern.slice(0, cuts[0]), pattern.slice(index + 1)];
      return cuts.map((cut, i) => before + pattern.slice(cut + 1, cuts[i + 1] ?? index) + after);
    }
  }
}

function expandBraces(pattern: string): string[] {
  const done: string[] = [];
  const pending = [pattern];
  while (pending.length > 0) {
    const next = pending.pop()!;
    const choices = splitBraces(next);
    if (choices) pending.push(...choices.reverse());
    else if (done.push(next) > MAX_BRACE_PATTERNS) {
      throw new RpmkitError(`The braces stand for over ${MAX_BRACE_PATTERNS} names: ${pattern}`);
    }
  }
  return done;
}

function matchWildcards(root: string, pattern: string): string[] {
  let paths = [""];
  for (const part of pattern.split("/").filter(Boolean)) {
    if (/[*?[]/.test(part.replace(/\\./gs, ""))) {
      const glob = globToRegExp(part, { period: true });
      paths = paths.flatMap((path) =>
        entriesOf(root + path).filter(({ name }) => glob.test(name))
          .map(({ name }) => `${path}/${name}`).sort()
      );
    } else paths = paths.map((path) => `${path}/${literalOf(part)}`);
  }
  return paths.filter((path) => inspect(root + path + (pattern.endsWith("/") ? "/" : "")));
}

/**
 * The paths under `root`, each with a leading slash, that a glob with braces matches. With no match
 * the pattern is given back as a plain name, which may not exist. `root` is never read as a glob.
 */
export function matchPaths(root: string, pattern: string): string[] {
  const found = /[*?[{]/.test(pattern)
    ? expandBraces(pattern).flatMap((choice) => matchWildcards(root, choice))
    : [];
  return found.length > 0 ? found : [literalOf(pattern).replace(/^\/?/, "/")];
}
