import { decimal, operate } from "./arithmetic.ts";
import { awk } from "./awk.ts";
import { giveUp } from "./certainty.ts";
import { cut, grep, slice, tr } from "./filters.ts";
import { date, echo, printf } from "./printing.ts";
import { sed } from "./sed.ts";
import type { Program, State } from "./state.ts";

/** A binary operator of test. */
export function compare(left: string, operator: string, right: string): boolean {
  if (/^(==?|!=)$/.test(operator)) return (left === right) !== (operator === "!=");
  const index = ["-eq", "-ne", "-lt", "-le", "-gt", "-ge"].indexOf(operator);
  const symbol = ["==", "!=", "<", "<=", ">", ">="][index] ?? giveUp();
  return operate(decimal(left), symbol, decimal(right)) === 1n;
}

function test(args: string[]): boolean {
  if (args.length < 2) return !!args[0];
  if (args.length === 2 && /^-[nz]$/.test(args[0])) return !args[1] === (args[0] === "-z");
  if (args.length === 3) return compare(args[0], args[1], args[2]);
  if (args.length < 5 && args[0] === "!") return !test(args.slice(1));
  if (args.length !== 7 || [args[0], args[4]].some((arg) => /^[-!(]/.test(arg))) giveUp();
  const [left, right] = [test(args.slice(0, 3)), test(args.slice(4))];
  return args[3] === "-o" ? left || right : args[3] === "-a" ? left && right : giveUp();
}

function expr(args: string[], state: State): number {
  if (args.length % 2 === 0) giveUp();
  let [sum, sign, product] = [0n, "+", decimal(args[0])];
  for (let i = 1; i < args.length; i += 2) {
    const next = decimal(args[i + 1]);
    if (/^[-+]$/.test(args[i])) [sum, sign, product] = [operate(sum, sign, product), args[i], next];
    else product = /^[*/%]$/.test(args[i]) ? operate(product, args[i], next) : giveUp();
  }
  sum = operate(sum, sign, product);
  state.write((args.length === 1 ? args[0] : sum) + "\n");
  return sum ? 0 : 1;
}

function seq(args: string[], state: State): void {
  if (!args.length || args.length > 3 || args.includes("-0")) giveUp();
  const numbers = args.map(decimal);
  const step = args.length === 3 ? numbers[1] || giveUp() : 1n;
  for (let n = args.length > 1 ? numbers[0] : 1n; (numbers.at(-1)! - n) * step >= 0n; n += step) {
    state.write(n + "\n");
  }
}

/** The one path that basename or dirname is given, without its final slashes. */
function pathOperand(args: string[], most: number): string {
  if (!args.length || args.length > most || args[0].startsWith("-") || args[0].includes("//")) {
    giveUp();
  }
  return args[0].replace(/\/$/, "") || giveUp();
}

const PROGRAMS: Record<string, Program> = {
  awk,
  cut,
  date,
  echo,
  expr,
  grep,
  printf,
  sed,
  seq,
  tr,
  gawk: awk,
  ":": () => 0,
  true: () => 0,
  false: () => 1,
  test: (args) => test(args) ? 0 : 1,
  "[": (args) => args.pop() !== "]" ? giveUp() : test(args) ? 0 : 1,
  head: (args, state) => slice("head", args, state),
  tail: (args, state) => slice("tail", args, state),
  cat: (args, state) => state.write(args.length ? giveUp() : state.read()),
  rev(args, state) {
    const text = state.read();
    if (args.length || !text.endsWith("\n")) giveUp();
    state.write(text.replace(/[^\n]+/g, (line) => [...line].reverse().join("")));
  },
  wc(args, state) {
    const unit = ["-l", "-w", "-c", "-m"].indexOf(args.join(" "));
    state.write(
      (state.read().match([/\n/g, /\S+/g, /[^]/g, /[^]/g][unit] ?? giveUp())?.length ?? 0) + "\n",
    );
  },
  basename(args, state) {
    const name = pathOperand(args, 2).split("/").at(-1)!;
    const strip = args[1] && name !== args[1] && name.endsWith(args[1]);
    state.write((strip ? name.slice(0, -args[1].length) : name) + "\n");
  },
  dirname(args, state) {
    const path = pathOperand(args, 1);
    state.write((path.includes("/") ? path.slice(0, path.lastIndexOf("/")) || "/" : ".") + "\n");
  },
};

/** Runs a known built-in or program in process, and returns its exit status. */
export function runProgram([path, ...args]: string[], state: State): number {
  const name = (path ?? giveUp()).replace(/^(\/usr)?\/bin\/(?=\w)/, "");
  if (!Object.hasOwn(PROGRAMS, name) || args.some((arg) => /^--(help|version)$/.test(arg))) {
    giveUp();
  }
  return PROGRAMS[name](args, state) || 0;
}
