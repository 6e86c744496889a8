import { RpmkitError } from "../../../base/mod.ts";
import type { MacroContext } from "../../macro_context.ts";
import { type Call, defineFunction } from "../define_function.ts";

/** Defines `with_NAME` unless the default and the user's flags leave the feature off. */
function declare(call: Call, value: string): string {
  const { context } = call;
  const name = call.argument(0);
  if (!name) return "";
  const byDefault = context.evaluateCondition(
    call.value(`bcond_override_default_${name}`) || value,
  );
  const flag = (word: string) => call.test(`_${word}_${name}`);
  const [on, off] = [flag("with"), flag("without")];
  const ifOn = typeof off === "string" ? off : !off;
  const result = byDefault === true ? ifOn : byDefault === false || on === ifOn ? on : byDefault;
  if (typeof result === "string") context.markUnknown(`with_${name}`, result);
  else if (result) call.set(`with_${name}`, "1");
  return "";
}

/** `%bcond` and its kin, and `%defined`. They are native because most specs use them. */
export function defineConditionals(context: MacroContext): void {
  const tests = { defined: "", undefined: "", with: "with_", without: "with_" };
  for (const [name, prefix] of Object.entries(tests)) {
    const wanted = name === "defined" || name === "with";
    defineFunction(context, name, "", (call) => {
      if (call.args.length === 0) return "";
      const defined = call.test(prefix + call.argument(0));
      return typeof defined === "string" ? defined : defined === wanted ? "1" : "0";
    });
  }
  const nameOf = (call: Call) => call.argument(0) ?? "";
  defineFunction(context, "bcond_with", "", (call) => declare(call, "0"));
  defineFunction(context, "bcond_without", "", (call) => declare(call, "1"));
  defineFunction(context, "bcond", "", (call) => {
    const name = nameOf(call);
    const value = call.args[1];
    if (value === undefined) {
      throw new RpmkitError(`%bcond needs a name and a default: %bcond ${name || "NAME"} 1`);
    }
    return declare(call, value);
  });
  defineFunction(context, "bcond_override_default", "", (call) => {
    call.set(`bcond_override_default_${nameOf(call)}`, call.args[1] ?? "");
    return "";
  });
}
