import type { Stated } from "./stated.ts";

/** The arguments of each call of an m4 macro, less their quotes. */
function callsOf(text: string, macro: string): string[][] {
  return Array.from(text.matchAll(new RegExp(`\\b${macro}\\(`, "g")), (call) => {
    const args = [""];
    let quotes = 0;
    let parentheses = 0;
    for (let at = call.index + call[0].length; at < text.length; at++) {
      const char = text[at];
      if (char === "[" || char === "]") quotes += char === "[" ? 1 : -1;
      else if (quotes === 0 && parentheses === 0 && char === ")") return args.map((a) => a.trim());
      else if (quotes === 0 && parentheses === 0 && char === ",") args.push("");
      else {
        if (quotes === 0) parentheses += Number(char === "(") - Number(char === ")");
        args[args.length - 1] += char;
      }
    }
    return [];
  });
}

/** Reads `configure.ac` without running m4. */
export function readAutoconf(source: string): Stated {
  const text = source.replace(/\bdnl\b.*|(?<=^|\s)#.*/gm, "");
  const defined = new Set(callsOf(text, "(?:m4_define|define|AC_DEFUN)").map(([name]) => name));
  const literal = (value?: string) =>
    value && !/[($]/.test(value) && !value.split(/\W+/).some((word) => defined.has(word))
      ? value
      : undefined;
  // In the oldest form AC_INIT names a source file, and Automake has the name and version.
  const [name, version, , tarName, url] = [
    ...callsOf(text, "AC_INIT"),
    ...callsOf(text, "AM_INIT_AUTOMAKE"),
  ].find((args) => args.length > 1) ?? [];
  const uses = (macros: string) => new RegExp(`\\b(${macros})\\b`).test(text);
  const used = (table: Record<string, string>) => Object.keys(table).filter((k) => uses(table[k]));
  return {
    name: tarName
      ? literal(tarName)
      : literal(name)?.replace(/^GNU /, "").toLowerCase().replace(/[^\w+.]/g, "-"),
    version: literal(version),
    url: literal(url),
    languages: used({ c: "AC_PROG_CC\\w*", cpp: "AC_PROG_CXX", fortran: "AC_PROG_F(C|77)" }),
    tools: [
      "autoconf",
      ...used({ automake: "AM_INIT_AUTOMAKE", libtool: "LT_INIT|A[CM]_PROG_LIBTOOL" }),
    ],
    looksFor: callsOf(text, "PKG_CHECK_MODULES")
      .flatMap(([, modules = ""]) => modules.replace(/[<>=!]+\s*\S+/g, "").split(/[\s,]+/)),
  };
}
