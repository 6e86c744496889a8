import { giveUp } from "./certainty.ts";
import { parseOptions } from "./filters.ts";
import { Pattern } from "./pattern.ts";
import { Scanner } from "./scanner.ts";
import type { State } from "./state.ts";

/** Reads up to an unescaped delimiter. */
function delimited(source: Scanner, delimiter: string, regex: boolean): string {
  let text = "";
  for (let token; (token = source.need(/\\.|[^\\\n]/y)[0]) !== delimiter;) {
    if (regex && token === "[") {
      token += source.need(/\^?\]?(?:\[:\w+:\]|[^\]\n])*\]/y)[0];
      if (token.includes("\\" + delimiter)) giveUp();
    } else if (token === "\\" + delimiter) {
      token = /[/,:;!#@%=~]/.test(delimiter) ? delimiter : giveUp();
    }
    text += token;
  }
  return regex && !text ? giveUp() : text;
}

/** sed with the commands s, d and p, each with at most one address. */
export function sed(args: string[], state: State): void {
  const { options, operands } = parseOptions(args, "nrE", "e");
  const script = options.e ?? operands.shift() ?? giveUp();
  if (operands.length) giveUp();
  const source = new Scanner(script);
  const syntax = "r" in options || "E" in options ? "extended" : "basic";
  const regex = (end: string) => new Pattern(delimited(source, end, true), syntax, state.budget);
  const steps: ((line: string, number: number) => string | undefined)[] = [];
  const input = state.read();
  const lines = input ? input.replace(/\n$/, "").split("\n") : [];
  const print = (line: string) => state.write(line + "\n");
  while (source.take(/[\s;]*/y) && !source.done) {
    const filter = source.take(/\//y) && regex("/");
    const address = filter ? undefined : source.take(/[1-9]\d*|\$/y)?.[0];
    const [, negated, command] = source.need(/ *(!?)([sdp])/y);
    let edit = (line: string): string | undefined =>
      command === "d" ? undefined : (print(line), line);
    if (command === "s") {
      const delimiter = source.need(/[^\w\s\\[\]]|_/y)[0];
      const pattern = regex(delimiter);
      const parts = (delimited(source, delimiter, false).match(/\\?[^]/g) ?? []).map((token) => {
        if (token === "&") return 0;
        if (/\\\d/.test(token)) return +token[1] > pattern.groups ? giveUp() : +token[1];
        return token === "\\n" ? "\n" : /\\\w/.test(token) ? giveUp() : token.at(-1)!;
      });
      const [, nth = "1", global, show] = source.need(/([1-9]\d?)?(g?)(p?)/y);
      edit = (line) => {
        let changed = false;
        const result = pattern.replace(
          line,
          (match) => {
            changed = true;
            return parts.reduce<string>(
              (out, p) => state.budget.text(out + (typeof p === "number" ? match.group(p) : p)),
              "",
            );
          },
          +nth,
          global ? Infinity : +nth,
        );
        if (changed && show) print(result);
        return result;
      };
    }
    source.need(/ *(;|\n|$)/y);
    steps.push((line, number) => {
      state.budget.spend();
      const chosen = filter
        ? !!filter.find(line)
        : !address || number === (address === "$" ? lines.length : +address);
      return chosen === !negated ? edit(line) : line;
    });
  }
  lines.forEach((first, index) => {
    const before = state.out.length;
    let line: string | undefined = first;
    for (const step of steps) if ((line = step(line, index + 1)) === undefined) break;
    if (line !== undefined && !("n" in options)) print(line);
    const unended = index === lines.length - 1 && !input.endsWith("\n");
    if (unended && state.out.length > before) state.out = state.out.slice(0, -1);
  });
}
