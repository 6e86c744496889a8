import { integer } from "./arithmetic.ts";
import { giveUp } from "./certainty.ts";
import { parseOptions } from "./filters.ts";
import type { State } from "./state.ts";

function unescape(text: string): string {
  const escapes: Record<string, string> = { n: "\n", t: "\t", "\\": "\\" };
  return text.replace(/\\([^]?)/g, (_, char) => escapes[char] ?? giveUp());
}

/** bash's echo. */
export function echo(args: string[], state: State): void {
  let flags = "";
  while (/^-[neE]+$/.test(args[0] ?? "")) flags += args.shift();
  const text = args.join(" ");
  state.write((/e[^E]*$/.test(flags) ? unescape(text) : text) + (flags.includes("n") ? "" : "\n"));
}

/** `%.Nf`, where the number needs no rounding and the locale's decimal mark is a point. */
function fixedPoint(text: string, places: number, { env }: State): string {
  if (!/^(C|POSIX|en_US)(\.|$)/.test(env.LC_ALL || env.LC_NUMERIC || env.LANG || "C")) giveUp();
  const [, whole, fraction = ""] = /^(0|[1-9]\d*)(?:\.(\d*))?$/.exec(text) ?? giveUp();
  if (fraction.length > places || whole.length + places > 15) giveUp();
  return places ? `${whole}.${fraction.padEnd(places, "0")}` : whole;
}

/** bash's printf, for strings, integers and exact decimals. */
export function printf(args: string[], state: State): void {
  if (args[0] === "--") args.shift();
  else if (args[0]?.startsWith("-")) giveUp();
  const format = args.shift() ?? giveUp();
  let used = 0;
  do {
    for (
      const m of format.matchAll(/%%|%([-0]?)([1-9]\d{0,2})?(?:\.(\d{1,3}))?([sdixXof])|%|[^%]+/g)
    ) {
      const [all, flag, width = "0", precision, type] = m;
      if (!type) {
        state.write(all === "%%" ? "%" : all === "%" ? giveUp() : unescape(all));
        continue;
      }
      let text = args[used++] ?? "";
      if (type === "s") text = flag === "0" ? giveUp() : text.slice(0, +(precision ?? Infinity));
      else if (type === "f") {
        text = fixedPoint(text, +(precision ?? 6), state).padStart(flag === "0" ? +width : 0, "0");
      } else {
        if (/[-#]/.test(text) || precision && !+precision) giveUp();
        text = integer(text || "0").toString(type === "o" ? 8 : /x/i.test(type) ? 16 : 10);
        text = text.padStart(+(precision ?? (flag === "0" ? width : 0)), "0");
        if (type === "X") text = text.toUpperCase();
      }
      state.write(flag === "-" ? text.padEnd(+width) : text.padStart(+width));
    }
  } while (used && used < args.length);
}

/** date, for a fixed day or time and numeric formats. */
export function date(args: string[], state: State): void {
  const { options, operands } = parseOptions(
    args.map((arg) => arg.replace(/^--date=(?=.)/, "-d")),
    "u",
    "d",
  );
  const utc = "u" in options || /^(UTC|GMT)0?$/.test(state.env.TZ ?? "");
  if (operands.length !== 1 || operands[0][0] !== "+") giveUp();
  const given = options.d ?? giveUp();
  const day = /^([12]\d{3})(-?)(\d\d)\2(\d\d)$/.exec(given)?.toSpliced(2, 1).slice(1).join("-");
  const time = new Date(
    day ?? (utc && /^@\d{1,10}$/.test(given) ? +given.slice(1) * 1000 : giveUp()),
  );
  const iso = time.toJSON() ?? giveUp();
  if (day && !iso.startsWith(day)) giveUp();
  const [Y, m, d, H, M, S] = iso.split(/\D/);
  const values: Record<string, string> = { Y, m, d, y: Y.slice(2), F: iso.slice(0, 10), "%": "%" };
  if (utc) Object.assign(values, { H, M, S, T: iso.slice(11, 19), s: String(+time / 1000) });
  state.write(operands[0].slice(1).replace(/%([^]?)/g, (_, key) => values[key] ?? giveUp()) + "\n");
}
