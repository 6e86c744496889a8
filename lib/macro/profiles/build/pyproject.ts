import type { MacroContext } from "../../macro_context.ts";
import { findUnknown } from "../../unknown.ts";
import { defineFunction } from "../define_function.ts";
import macros from "./pyproject.macros" with { type: "text" };

const LETTERS = new Map(Object.entries({
  "tox": "t",
  "toxenv": "e",
  "dist-name": "D",
  "extras": "x",
  "directory": "d",
  "dependency-groups": "g",
  "config-settings": "C",
}));

/** One option's values among words that are otherwise left to the shell. A switch gives `1`. */
function optionIn(words: string[], wanted: string): string {
  const found: string[] = [];
  for (let at = 0; at < words.length && words[at] !== "--"; at++) {
    if (words[at][0] !== "-") continue;
    const [, name, equals, attached] = /^--([^=]+)(=?)(.*)/s.exec(words[at]) ?? [];
    const letters = name ? (LETTERS.get(name) ?? "") + attached : words[at].slice(1);
    const [, switches, letter, rest] = /^([^xegCdD]*)(.?)(.*)/s.exec(letters)!;
    const value = letter && !rest && !equals ? words[++at] ?? "" : rest;
    if (switches.includes(wanted)) found.push("1");
    if (letter === wanted) found.push(value);
  }
  return found.join(",");
}

/** Defines the pyproject macros. `pyproject_lua.macros` has the same helpers for rpm itself. */
export function definePyproject(context: MacroContext): void {
  context.loadMacroFile(macros, "<build>/pyproject.macros");
  // A call takes the line break after its arguments, which a final backslash needs back.
  defineFunction(context, "__pyproject_words", "-", (call) => {
    const words = call.args.join(" ");
    return words.endsWith("\\") ? `${words}\n` : words;
  });
  defineFunction(context, "__pyproject_dist", "-", (call) => {
    const name = optionIn(call.args, "D");
    const parts = name.toLowerCase().match(/[a-z0-9]+/g) ?? [];
    return findUnknown(name) || parts.map((part) => `-${part}`).join("");
  });
  defineFunction(context, "__pyproject_toxenv", "-", (call) => {
    const chosen = optionIn(call.args, "e");
    if (chosen) call.set("toxenv", chosen);
    return !chosen && optionIn(call.args, "t") ? `-e "${call.value("toxenv")}"` : "";
  });
}
