import { decimal } from "./arithmetic.ts";
import { giveUp } from "./certainty.ts";
import { parseOptions } from "./filters.ts";
import { printf } from "./printing.ts";
import { Scanner } from "./scanner.ts";
import type { State } from "./state.ts";

/** awk with a single print or printf of fields, strings, and fields plus or minus an integer. */
export function awk(args: string[], state: State): void {
  if (args.length > 1 && !args[0].startsWith("-F") || args.at(-1)?.startsWith("-")) giveUp();
  const { options, operands } = parseOptions(args, "", "F");
  if (operands.length !== 1) giveUp();
  const source = new Scanner(operands[0]);
  const begin = source.take(/\s*BEGIN *\{ *FS *= *"([^"\\])" *;? *\}/y);
  const separator = begin?.[1] ?? options.F ?? " ";
  if (!/^([^t\\]|\[[-._~+]{1,2}\])$/.test(separator)) giveUp();
  const splitter = separator[1] ? new RegExp(separator) : separator;
  const [, format] = source.need(/\s*\{\s*print(?:\b|f *"([^"\n]*)" *,(?! *,))/y);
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
    const values = [""];
    for (const [, text, field, sign, amount, count, comma] of terms) {
      let value = count ? String(columns.length) : text ?? "";
      if (comma) values.push("");
      if (field) {
        const index = field === "NF" ? columns.length : +field;
        value = index ? columns[index - 1] ?? "" : line;
        if (sign && value.length > 9) giveUp();
        if (sign) value = String(decimal(value || "0") + BigInt(sign + amount));
      }
      values.push(state.budget.text(values.pop() + value));
    }
    if (format === undefined) state.write(values.join(" ") + "\n");
    else {
      // Unlike the shell, awk reads numbers as decimal and uses the format once.
      const types = format.replaceAll("%%", "").match(/%[-\d.]*./g) ?? [];
      const given = types.map((type, i) => {
        const value = values[i] ?? giveUp();
        return type.endsWith("s") ? value : /^\d{0,9}$/.test(value) ? String(+value) : giveUp();
      });
      printf(["--", format, ...given], state);
    }
  }
}
