import type { Stated } from "./stated.ts";

const TOKEN = /#?\[(=*)\[[^]*?\]\1\]|#.*|"(?:[^"\\]|\\[^])*"|[()]|[^\s()"#]+/g;
const KEYWORDS = [
  "VERSION",
  "COMPAT_VERSION",
  "SPDX_LICENSE",
  "DESCRIPTION",
  "HOMEPAGE_URL",
  "LANGUAGES",
];

/** An argument's value, or undefined where it depends on a variable. */
function valueOf(token: string): string | undefined {
  const bracketed = /^\[(=*)\[([^]*)\]\1\]$/.exec(token);
  if (bracketed) return bracketed[2];
  if (/\$\w*\{/.test(token)) return undefined;
  return token.replace(/^"([^]*)"$/, "$1")
    .replace(/\\([^])/g, (_, char) => char === "\n" ? "" : "nrt".includes(char) ? " " : char);
}

/** Reads `CMakeLists.txt` without running it. */
export function readCmake(text: string): Stated {
  const calls: { name: string; args: (string | undefined)[] }[] = [];
  let depth = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token.startsWith("#")) continue;
    if (token === "(") depth++;
    else if (token === ")") depth--;
    else if (depth === 0) calls.push({ name: token.toLowerCase(), args: [] });
    else calls.at(-1)?.args.push(valueOf(token));
  }
  const argsOf = (command: string) =>
    calls.filter(({ name }) => name === command).map((c) => c.args);
  const projects = argsOf("project");
  // Of several calls, conditions decide which one counts: keep only what they agree on.
  const agreed = (values: (string | undefined)[]) =>
    new Set(values).size === 1 ? values[0] : undefined;
  const after = (key: string) =>
    agreed(projects.map((args) => args.includes(key) ? args[args.indexOf(key) + 1] : undefined));
  const named = projects.flatMap((args) =>
    args.filter((arg, at) =>
      at > 0 && !KEYWORDS.includes(arg ?? "") && !KEYWORDS.slice(0, -1).includes(args[at - 1] ?? "")
    )
  );
  const languages = [
    ...named.length > 0 ? named : ["C", "CXX"],
    ...argsOf("enable_language").flat(),
  ];
  return {
    name: agreed(projects.map(([name]) => name))?.toLowerCase(),
    version: after("VERSION"),
    summary: after("DESCRIPTION"),
    license: after("SPDX_LICENSE"),
    url: after("HOMEPAGE_URL"),
    languages: languages.flatMap((language) => language?.toLowerCase() ?? []),
    looksFor: [
      ...argsOf("find_package").map(([name]) => name),
      ...argsOf("pkg_check_modules").flatMap((args) => args.slice(1))
        .filter((arg) => /[a-z]/.test(arg ?? "")).map((arg) => arg?.replace(/[<>=].*/, "")),
    ].flatMap((name) => name ?? []),
  };
}
