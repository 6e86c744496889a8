import { encodeText, RpmkitError } from "../../base/mod.ts";
import { compareEvr, parseEvr } from "../../requirement/mod.ts";
import { QUOTE, splitArguments } from "../arguments.ts";
import type { MacroContext } from "../macro_context.ts";
import type { MacroDefinition } from "../definition.ts";
import type { HostCalls } from "./system_calls.ts";

/** How the calls tell their session about unknown values. */
export interface Taint {
  /** Gives the text back, having noted whether it is unknown. */
  read(text: string): string;
  /** The marker of what the running chunk has met, if anything. */
  marker(): string | undefined;
}

const BASE64_WIDTH = 64;

function version(text: string) {
  if (text === "") throw new RpmkitError("invalid version");
  return parseEvr(text);
}

/** The TypeScript half of the `rpm` and `macros` tables. A failure is an `RpmkitError`. */
export function macroCalls(context: MacroContext, taint: Taint): HostCalls {
  /** After something unknown, it is not certain that rpm would do the work at all. */
  const act = (work: () => string | void): string => {
    const marker = taint.marker();
    return taint.read((marker ? context.perhaps(marker, work) ?? marker : work()) ?? "");
  };
  const expand = (text: string) => act(() => context.expand(text));
  const lookup = (name: string) => {
    const macro = context.lookup(name);
    taint.read(macro?.unknown ?? "");
    return macro;
  };
  const takesArguments = (macro?: MacroDefinition) =>
    macro?.options !== undefined || (macro?.builtin?.takes ?? "nothing") !== "nothing";
  return {
    expand: (text: string) => [expand(text)],
    define: (text: string) => void act(() => context.define(text)),
    undefine: (name: string) => void act(() => context.undefine(name)),
    load: (path: string) => void expand(`%{load:${path.replaceAll("%", "%%")}}`),
    isdefined: (name: string) => {
      const macro = lookup(name);
      return [macro !== undefined, takesArguments(macro)];
    },
    macro: (name: string) => {
      const macro = lookup(name);
      return [macro && (takesArguments(macro) || expand(`%{${name}}`))];
    },
    call: (name: string, ...args: string[]) => [act(() => context.call(name, args))],
    callWithText: (
      name: string,
      text: string,
    ) => [
      act(() => context.call(name, splitArguments(context.expander.expandQuoting(text, true)))),
    ],
    splitargs: (text: string) => [splitArguments(text)],
    unsplitargs: (...args: string[]) => [args.map((arg) => QUOTE + arg + QUOTE).join(" ")],
    vercmp: (a: string, b: string) => [compareEvr(version(a), version(b))],
    ver: (text: string) => {
      const evr = version(text);
      return [{ e: evr.epoch, v: evr.version, r: evr.release }];
    },
    b64encode: (data: string, width = -1) => {
      if (data === "") return [];
      const text = encodeText(data).toBase64();
      const line = width < 0 ? BASE64_WIDTH : Math.floor(width / 4) * 4;
      return [line ? text.replace(new RegExp(`.{1,${line}}`, "g"), "$&\n") : text];
    },
    b64decode: (text: string) => {
      try {
        return text ? [Uint8Array.fromBase64(text, { lastChunkHandling: "strict" })] : [];
      } catch {
        return [undefined];
      }
    },
  };
}
