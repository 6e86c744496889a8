import { giveUp } from "./certainty.ts";
import { classMembers, Pattern } from "./pattern.ts";
import { Scanner } from "./scanner.ts";
import type { State } from "./state.ts";

/** Short options, GNU style. Only -e may repeat; its values are joined by newlines. */
export function parseOptions(
  args: string[],
  flags: string,
  valued: string,
): { options: Record<string, string | undefined>; operands: string[] } {
  const options: Record<string, string> = {};
  const operands = [];
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    if (arg === "--") return { options, operands: [...operands, ...args.slice(i + 1)] };
    if (!/^-./s.test(arg)) {
      operands.push(arg);
      continue;
    }
    for (let j = 1; j < arg.length; j++) {
      const name = arg[j];
      if (flags.includes(name)) options[name] = "";
      else {
        if (!valued.includes(name) || name in options && name !== "e") giveUp();
        const value = arg.slice(j + 1) || (args[++i] ?? giveUp());
        options[name] = name in options ? options[name] + "\n" + value : value;
        break;
      }
    }
  }
  return { options, operands };
}

/** cut, by fields, characters or bytes. */
export function cut(args: string[], state: State): void {
  const { options: { d, f, c, b, s }, operands } = parseOptions(args, "s", "dfcb");
  const lists = [f, c, b].filter((list) => list !== undefined);
  if (operands.length || lists.length !== 1 || !f && (d ?? s) !== undefined) giveUp();
  const delimiter = f ? d ?? "\t" : "";
  if (f && !/^.$/.test(delimiter)) giveUp();
  const ranges = lists[0].split(",").map((range) => {
    const m = /^(?=.*\d)(\d{0,9})(-?)(\d{0,9})$/.exec(range) ?? giveUp();
    const [low, high] = [+(m[1] || 1), m[2] ? +(m[3] || Infinity) : +m[1]];
    return low < 1 || high < low || !m[2] && m[3] ? giveUp() : [low, high];
  });
  for (const line of state.lines()) {
    state.budget.spend(line.length * ranges.length);
    const kept = line.split(delimiter).filter((_, i) =>
      ranges.some(([low, high]) => i + 1 >= low && i < high)
    );
    if (line.includes(delimiter)) state.write(kept.join(delimiter) + "\n");
    else if (s === undefined) state.write(line + "\n");
  }
}

function characterSet(text: string): string {
  const ascii = String.fromCharCode(...Array(128).keys());
  const source = new Scanner(text);
  let set = "";
  while (!source.done) {
    let m;
    if ((m = source.take(/\[:(\w+):\]/y))) {
      set += ascii.replace(new RegExp(`[^${classMembers(m[1])}]`, "g"), "");
    } else if (source.peek(/\[([:=]|\\?.\*)|\\.-.|.-\\/y)) giveUp();
    else if ((m = source.take(/\\([nt]|\W)/y))) {
      set += m[1] === "n" ? "\n" : m[1] === "t" ? "\t" : m[1];
    } else if ((m = source.take(/([^\\])-([^])/y))) {
      set += ascii.slice(m[1].charCodeAt(0), m[2].charCodeAt(0) + 1) || giveUp();
    } else set += source.need(/[^\\]/y)[0];
  }
  return set;
}

/** tr, to translate, delete or squeeze. */
export function tr(args: string[], state: State): void {
  const mode = /^-[ds-]$/.test(args[0]) ? args.shift() : undefined;
  if (mode !== "--" && /^-./s.test(args[0])) giveUp();
  if (
    !(args.length === 2 ? mode !== "-d" : args.length === 1 && (mode === "-d" || mode === "-s"))
  ) giveUp();
  if (args[1]?.includes("[:") && !args.every((arg) => /^\[:(upper|lower):\]$/.test(arg))) giveUp();
  const [from, to = from] = args.map(characterSet);
  if (!to) giveUp();
  const table = new Map(
    [...from].map((char, i) => [char, mode === "-d" ? "" : to[i] ?? to.at(-1)]),
  );
  const text = state.read().replace(/[^]/g, (char) => table.get(char) ?? char);
  state.write(
    mode === "-s" ? text.replace(/([^])\1+/g, (run, char) => to.includes(char) ? char : run) : text,
  );
}

/** head or tail, by lines or bytes. */
export function slice(name: "head" | "tail", args: string[], state: State): void {
  const m = /^(?:-(?:([nc]) ?)?(\d{1,9}))?$/.exec(args.join(" ")) ?? giveUp();
  if (args.some((arg) => !arg || arg.includes(" "))) giveUp();
  const units = state.read().match(m[1] === "c" ? /[^]/g : /[^\n]*\n|[^\n]+/g) ?? [];
  const count = +(m[2] ?? 10);
  state.write(
    (name === "head" ? units.slice(0, count) : units.slice(Math.max(0, units.length - count))).join(
      "",
    ),
  );
}

/** grep with one pattern. */
export function grep(args: string[], state: State): number {
  const { options, operands } = parseOptions(args, "Eoqvc", "");
  if (operands.length !== 1 || operands[0].includes("\n") || "o" in options && "v" in options) {
    giveUp();
  }
  const pattern = new Pattern(operands[0], "E" in options ? "extended" : "basic", state.budget);
  const lines = state.lines().filter((line) => !pattern.find(line) === "v" in options);
  const shown = "q" in options
    ? []
    : "c" in options
    ? [lines.length]
    : "o" in options
    ? lines.flatMap((line) => [...pattern.all(line)].map((m) => m.group(0)).filter(Boolean))
    : lines;
  for (const line of shown) state.write(line + "\n");
  return lines.length ? 0 : 1;
}
