/** How a glob treats paths. Both are off by default, as in fnmatch(3). */
export interface GlobOptions {
  /** Only a literal `/` matches one. */
  pathname?: boolean;
  /** Only a literal `.` matches one at the start of the text. */
  period?: boolean;
}

const CLASSES = new Map([
  ["alnum", "0-9A-Za-z"],
  ["alpha", "A-Za-z"],
  ["blank", "\\t "],
  ["cntrl", "\\0-\\x1f\\x7f"],
  ["digit", "0-9"],
  ["graph", "!-~"],
  ["lower", "a-z"],
  ["print", " -~"],
  ["punct", "!-\\/:-@\\[-`\\{-~"],
  ["space", "\\t-\\r "],
  ["upper", "A-Z"],
  ["xdigit", "0-9A-Fa-f"],
]);

const pointOf = (char: string): number => char.codePointAt(0)!;
const literal = (char: string): string => `\\u{${pointOf(char).toString(16)}}`;

function membersOf(set: string): string {
  return set.replace(/\[:(\w+):\]|\\?(.)(?:-\\?(.))?/gsu, (_, name, from, to = from) => {
    if (name) return CLASSES.get(name) ?? "";
    return pointOf(from) <= pointOf(to) ? `${literal(from)}-${literal(to)}` : "";
  });
}

/** A glob of `*`, `?`, `[set]`, `[!set]` and backslash escapes, as a match of the whole text. */
export function globToRegExp(glob: string, { pathname, period }: GlobOptions = {}): RegExp {
  const source = glob.replace(
    /\*+|\[([!^]|(?![!^]))((?:\]|(?!\]))(?:\[:\w+:\]|\\.|[^\]\\])*)\]|\\?(.)/gsu,
    (token, not, set, char) => {
      if (set !== undefined) return `${pathname ? "(?!/)" : ""}[${not && "^"}${membersOf(set)}]`;
      const any = pathname ? "[^/]" : ".";
      return token[0] === "*" ? `${any}*` : token === "?" ? any : literal(char);
    },
  );
  return new RegExp(`^${period && !/^\\?\./.test(glob) ? "(?!\\.)" : ""}${source}$`, "su");
}

/** Whether the whole text matches; see {@link globToRegExp}. */
export function matchesGlob(text: string, glob: string, options?: GlobOptions): boolean {
  return globToRegExp(glob, options).test(text);
}
