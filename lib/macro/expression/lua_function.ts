import { encodeText } from "../../base/mod.ts";
import type { MacroContext } from "../macro_context.ts";
import { findUnknown } from "../unknown.ts";
import { formatValue, type Value } from "./value.ts";

/** A Lua literal for any text. */
export function luaString(text: string): string {
  return `"${Array.from(encodeText(text), (byte) => `\\${byte}`).join("")}"`;
}

function luaLiteral(value: Value): string {
  if (typeof value === "number") return String(value);
  const text = luaString(formatValue(value));
  return typeof value === "string" ? text : `rpm.ver(${text})`;
}

/** Calls a Lua function for an expression. Its first result is a string, with nil as "". */
export function callLuaFunction(context: MacroContext, name: string, args: Value[]): Value {
  const output = context.runLua(`
    local result = ${name}(${args.map(luaLiteral).join(", ")})
    if type(result) == "boolean" then return result and "1" or "" end
    return result == nil and "" or tostring(result)`);
  const marker = findUnknown(output);
  return marker ? { marker } : output;
}
