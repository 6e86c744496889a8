/** The sections of a setup.cfg or entry_points.txt, with indented lines joined to their key. */
export type IniSections = Map<string, Map<string, string>>;

/** Reads the dialect of Python's configparser, whose values may span lines. */
export function parseSetupCfg(text: string): IniSections {
  const sections: IniSections = new Map();
  let section = new Map<string, string>(), key: string | undefined, indent = 0;
  for (const line of text.split(/\r?\n/)) {
    if (/^\s*([#;]|$)/.test(line)) continue;
    const depth = line.search(/\S/), trimmed = line.trim();
    if (key !== undefined && depth > indent) {
      section.set(key, `${section.get(key)}\n${trimmed}`.trim());
      continue;
    }
    const header = /^\[(.+)\]/.exec(trimmed), split = trimmed.search(/[=:]/);
    if (header) sections.set(header[1], section = new Map());
    key = header || split < 0 ? undefined : trimmed.slice(0, split).trim();
    indent = depth;
    if (key !== undefined) section.set(key, trimmed.slice(split + 1).trim());
  }
  return sections;
}

const TOKEN = /#.*|"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\w+|\S/g;

/**
 * The keywords of a setup.py's one `setup()` call. A value is given where it is a plain string or
 * a list of them, and is undefined where only running the file would tell.
 */
export function setupKeywords(text: string): Map<string, string[] | undefined> {
  const tokens = (text.match(TOKEN) ?? []).filter((token) => !token.startsWith("#"));
  const calls = tokens.flatMap((token, at) =>
    token === "setup" && tokens[at + 1] === "(" && tokens[at - 1] !== "def" ? [at] : []
  );
  const keywords = new Map<string, string[] | undefined>();
  if (calls.length !== 1) return keywords;
  let depth = 0, argument: string[] = [];
  for (const token of tokens.slice(calls[0] + 2)) {
    if (depth === 0 && (token === "," || token === ")")) {
      const [key, equals, ...value] = argument;
      const shape = value.map((part) => /^("[^"\\]*"|'[^'\\]*')$/.test(part) ? "s" : part).join("");
      const strings = value.filter((part) => /^["']/.test(part)).map((part) => part.slice(1, -1));
      const plain = /^(s|\[(s,)*s?\])$/.test(shape) && !value.includes("s");
      if (equals === "=") keywords.set(key, plain ? strings : undefined);
      if (token === ")") break;
      argument = [];
      continue;
    }
    if ("([{".includes(token)) depth++;
    if (")]}".includes(token)) depth--;
    argument.push(token);
  }
  return keywords;
}
