import { decimal } from "./arithmetic.ts";
import { giveUp } from "./certainty.ts";
import { parseOptions } from "./filters.ts";
import { Scanner } from "./scanner.ts";
import type { State } from "./state.ts";

/** awk with a single `{ print … }` of fields, strings, and fields plus or minus an integer. */
export function awk(args: string[], state: State): void {
  if (args.length > 1 && !args[0].startsWith("-F") || args.at(-1)?.startsWith("-")) giveUp();
  const { options, operands } = parseOptions(args, "", "F");
  if (operands.length !== 1) giveUp();
  const source = new Scanner(operands[0]);
  const begin = source.take(/\s*BEGIN *\{ *FS *= *"([^"\\])" *;? *\}/y);
  const separator = begin?.[1] ?? options.F ?? " ";
  if (!/^([^t\\]|\[[-._~+]{1,2}\])$/.test(separator)) giveUp();
  const splitter = separator[1] ? new RegExp(separator) : separator;
  source.need(/\s*\{\s*print\b/y);
  const terms: RegExpExecArray[] = [];
  const term =
    / *(?:"([^"\\\n]*)"|\$(\d+|NF\b)(?: *([-+]) *([1-9]\d{0,5}))?(?![\w.])|(NF\b)|(?<!print *)(,)(?= *["$N]))/y;
  do terms.push(source.need(term)); while (!source.take(/ *;?\s*\}\s*$/y));
  for (const line of state.lines()) {
    const columns = separator === " "
      ? line.match(/[^ \t]+/g) ?? []
      : line
      ? line.split(splitter)
      : [];
    for (const [, text, field, sign, amount, count, comma] of terms) {
      if (!field) {
        state.write(comma ? " " : count ? String(columns.length) : text);
        continue;
      }
      const index = field === "NF" ? columns.length : +field;
      const value = index ? columns[index - 1] ?? "" : line;
      if (sign && value.length > 9) giveUp();
      state.write(sign ? String(decimal(value || "0") + BigInt(sign + amount)) : value);
    }
    state.write("\n");
  }
}
