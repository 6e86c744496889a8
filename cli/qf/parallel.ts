import { statIfExists } from "../../lib/base/mod.ts";
import type { Arguments } from "../framework/mod.ts";

/** Whether every thread would find the same in a file, as it would not in a pipe. */
function canBeReadAgain(path: string): boolean {
  return !/^\/(dev|proc)\//.test(path) && !statIfExists(path)?.isFifo;
}

/** Whether the operands are specs that give the same answers on any thread, in any order. */
export function canRunInParallel(args: Arguments, operands: string[]): boolean {
  if (operands.length < 2 || args.has("exec") || args.has("last")) return false;
  const paths = [...args.values("macros"), ...args.values("rcfile")].flatMap((v) => v.split(":"));
  return operands.every((operand) => operand.endsWith(".spec") && !operand.includes("://")) &&
    [...args.values("load"), ...paths].every(canBeReadAgain);
}
