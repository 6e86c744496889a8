import type { Stated } from "./stated.ts";

const TOKEN = /#.*|'''[^]*?'''|'(?:[^'\\\n]|\\.)*'|\w+|\S/g;

const isString = (token: string) => token.length > 1 && token.startsWith("'");
const unquote = (token: string) => token.replace(/^'+|'+$/g, "");

/** The tokens of each argument of the call whose "(" is at `open`. */
function argumentsAt(tokens: string[], open: number): string[][] {
  const args: string[][] = [[]];
  for (let at = open + 1, depth = 0; at < tokens.length; at++) {
    const token = tokens[at];
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token) && depth-- === 0) return args;
    if (token === "," && depth === 0) args.push([]);
    else args.at(-1)!.push(token);
  }
  return [];
}

/** The strings of a literal or a list of literals. An expression has none. */
function stringsOf(tokens: string[] = []): string[] {
  const items = tokens.filter((token) => !"[],".includes(token));
  return items.every(isString) ? items.map(unquote) : [];
}

/** Reads `meson.build` without running it. */
export function readMeson(text: string): Stated {
  const tokens = (text.match(TOKEN) ?? []).filter((token) => !token.startsWith("#"));
  const callsOf = (name: string) =>
    tokens.flatMap((token, at) =>
      token === name && tokens[at + 1] === "(" ? [argumentsAt(tokens, at + 1)] : []
    );
  const [name, ...rest] = callsOf("project")[0] ?? [];
  const keyword = (key: string) => rest.find((arg) => arg[0] === key && arg[1] === ":")?.slice(2);
  // A list of licences does not say whether all apply or any one.
  const only = (arg?: string[]) => stringsOf(arg).length === 1 ? stringsOf(arg)[0] : undefined;
  return {
    name: only(name)?.toLowerCase(),
    version: only(keyword("version")),
    versionFile: /^files\('([\w.-]+)'\)$/.exec(keyword("version")?.join("") ?? "")?.[1],
    license: only(keyword("license")),
    languages: [...rest, ...callsOf("add_languages").flat()].flatMap((arg) => stringsOf(arg)),
    looksFor: callsOf("dependency").flatMap(([first]) => stringsOf(first)),
  };
}
