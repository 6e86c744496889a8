import type { MacroContext } from "../../macro_context.ts";
import { defineFunction } from "../define_function.ts";

const WIDTH = 80;

/** Breaks a line at spaces. Its parts keep its indent, and hang under a list's bullet. */
function wrap(line: string): string {
  const [lead] = /^ *(?:[-*] +)?/.exec(line)!;
  const lines = [lead];
  let fresh = true;
  for (const [, gap, word] of line.slice(lead.length).matchAll(/( *)([^ ]+)/g)) {
    const longer = lines.at(-1) + gap + word;
    if (fresh || [...longer].length <= WIDTH) lines[lines.length - 1] = longer;
    else lines.push(" ".repeat(lead.length) + word);
    fresh = false;
  }
  return `${lines.join("\n").trimEnd()}\n`;
}

/** `%wordwrap -v NAME`: a macro's text, in lines that suit a description. */
export function defineWordwrap(context: MacroContext): void {
  defineFunction(context, "wordwrap", "v:", (call) => {
    const text = call.value(call.known(call.option("v") ?? "_description"));
    return text.replace(/^\n+|\s+$/g, "").split("\n").map(wrap).join("");
  });
}
