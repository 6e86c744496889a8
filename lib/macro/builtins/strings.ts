import { decodeBytes, encodeText, quoteWord, RpmkitError } from "../../base/mod.ts";
import { unquote } from "../arguments.ts";
import type { MacroContext } from "../macro_context.ts";
import type { Builtin } from "../definition.ts";

import { luaString } from "../expression/lua_function.ts";
import { unary } from "./unary.ts";

/** A function of Lua's string library. Where `compute` gives no answer, Lua itself is asked. */
function likeLua(
  name: string,
  compute: (args: string[], context: MacroContext) => string | undefined,
): Builtin {
  return {
    takes: "arguments",
    run(context, quoted) {
      const args = quoted.map(unquote);
      return compute(args, context) ??
        context.runLua(`return (string.${name}(${args.map(luaString).join(", ")}))`);
    },
  };
}

/** A plain decimal integer. Lua reads more forms than these. */
function integer(text: string | undefined): number | undefined {
  return text !== undefined && /^-?\d{1,15}$/.test(text) ? Number(text) : undefined;
}

function sub([text, first, last = "-1"]: string[]): string | undefined {
  if (first === undefined) throw new RpmkitError("%sub expects a string and a position");
  const from = integer(first), to = integer(last);
  if (from === undefined || to === undefined) return undefined;
  const bytes = encodeText(text);
  const position = (index: number) => index < 0 ? bytes.length + index + 1 : index;
  return decodeBytes(bytes.subarray(Math.max(position(from) - 1, 0), Math.max(position(to), 0)));
}

function rep([text, times, separator = ""]: string[], context: MacroContext): string | undefined {
  if (times === undefined) throw new RpmkitError("%rep expects a string and a count");
  const count = integer(times);
  if (count === undefined) return undefined;
  if (count <= 0) return "";
  context.expander.checkLength((text.length + separator.length) * count);
  return (text + separator).repeat(count - 1) + text;
}

/** Replaces a pattern that matches fixed text only, as most do. */
function gsub(
  [text, pattern, replacement, most]: string[],
  context: MacroContext,
): string | undefined {
  if (replacement === undefined) {
    throw new RpmkitError("%gsub expects a string, a pattern and a replacement");
  }
  const limit = most === undefined ? Infinity : integer(most);
  const isFixed = /^(?:[\w ~/,:=@!#&<>'"]|%[!-/:-@[-`{-~])+$|^[-+*?]$/.test(pattern);
  if (!isFixed || limit === undefined || replacement.includes("%")) return undefined;
  const fixed = pattern.replace(/%(.)/g, "$1");
  const parts = text.split(fixed);
  const count = Math.max(0, Math.min(limit, parts.length - 1));
  context.expander.checkLength(count * replacement.length);
  return [parts.slice(0, count + 1).join(replacement), ...parts.slice(count + 1)].join(fixed);
}

function shrink(text: string): string {
  return text.split(/[ \t-\r]+/).filter(Boolean).join(" ");
}

/** The built-ins that compute on text. Like Lua, they count bytes, and know ASCII letters only. */
export function stringBuiltins(): Record<string, Builtin> {
  return {
    len: unary((text) => String(encodeText(unquote(text)).length)),
    lower: unary((text) => text.replace(/[A-Z]+/g, (run) => run.toLowerCase())),
    upper: unary((text) => text.replace(/[a-z]+/g, (run) => run.toUpperCase())),
    reverse: unary((text) => decodeBytes(encodeText(text).reverse())),
    shrink: unary(shrink, { seesUnknown: true }),
    sub: likeLua("sub", sub),
    rep: likeLua("rep", rep),
    gsub: likeLua("gsub", gsub),
    shescape: {
      takes: "arguments",
      run: (_, args) => args.map(quoteWord).join(" "),
    },
  };
}
