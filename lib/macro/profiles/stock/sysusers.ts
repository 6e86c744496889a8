import { encodeText, RpmkitError } from "../../../base/mod.ts";
import type { MacroContext } from "../../macro_context.ts";
import { defineFunction } from "../define_function.ts";

/** The line in base64, filled with zero bytes so that it needs no `=`. */
function encode(line: string): string {
  const bytes = Array.from(encodeText(line), (byte) => String.fromCharCode(byte));
  return btoa(bytes.join("").padEnd(Math.ceil(bytes.length / 3) * 3, "\0"));
}

/** `%add_sysuser`, which turns a sysusers.d line into Provides. `-b` leaves out the tag. */
export function defineSysusers(context: MacroContext): void {
  defineFunction(context, "add_sysuser", "-", (call) => {
    const bare = call.args[0] === "-b";
    const fields = call.args.slice(bare ? 1 : 0).map((field) => call.known(field));
    const [type, name, group] = fields;
    const line = encode(fields.join(" "));
    let provides: string[];
    if (name && type === "g") provides = [`group(${name}) = ${line}`];
    else if (group && type === "m") provides = [`groupmember(${name}/${group}) = ${line}`];
    else if (name && /^u!?$/.test(type)) provides = [`user(${name}) = ${line}`, `group(${name})`];
    else throw new RpmkitError("%add_sysuser needs a sysusers.d line of type u, g or m");
    return provides.map((text) => `${bare ? "" : "Provides: "}${text}\n`).join("");
  });
}
