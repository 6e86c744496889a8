import { describeError, formatPlace, RpmkitError } from "../../base/mod.ts";
import type { MacroContext } from "../macro_context.ts";
import { hasUnknown, maskUnknown } from "../unknown.ts";

/** One definition of a macro, as plain data. */
export interface DefinitionReport {
  name: string;
  options?: string;
  /** As written. */
  body: string;
  file: string;
  line?: number;
}

/** A macro's value, and where it comes from. */
export interface MacroExplanation {
  name: string;
  /** Missing for a macro that takes arguments, and where there is an `error`. */
  value?: string;
  error?: string;
  /** From the one in force to the oldest. */
  definitions: DefinitionReport[];
}

/** A macro's definitions, from the one in force to the oldest. */
export function reportDefinitions(context: MacroContext, name: string): DefinitionReport[] {
  return context.definitions(name).map(({ options, raw, origin }) => ({
    name,
    options,
    body: maskUnknown(raw),
    file: origin?.file ?? "<built-in>",
    line: origin?.line,
  }));
}

/** Expands a text, and refuses a result that is partly unknown. */
export function expandKnown(context: MacroContext, text: string): string {
  const value = context.expand(text);
  if (hasUnknown(value)) throw context.explainUnknown(value, text.trim().split("\n")[0]);
  return value;
}

/** Explains a macro. A failure to expand it is part of the answer. */
export function explainMacro(context: MacroContext, given: string): MacroExplanation {
  const name = given.replace(/^%\{?\??|\}$/g, "");
  const top = context.lookup(name);
  if (!top) throw new RpmkitError(`Macro %${name} is not defined`);
  const definitions = reportDefinitions(context, name);
  if (top.options !== undefined || top.builtin) return { name, definitions };
  try {
    return { name, value: expandKnown(context, `%{${name}}`), definitions };
  } catch (error) {
    if (!(error instanceof RpmkitError)) throw error;
    return { name, error: describeError(error), definitions };
  }
}

/** `NAME` or `NAME(OPTIONS)`. */
export function signatureOf({ name, options }: DefinitionReport): string {
  return options === undefined ? name : `${name}(${options})`;
}

/** An explanation as text: the value, then a line for each definition. */
export function formatExplanation({ name, value, definitions }: MacroExplanation): string {
  const lines = definitions.map((definition, at) =>
    `  ${formatPlace(definition)}: %${signatureOf(definition)} ${definition.body}` +
    `${at > 0 ? " (overridden)" : ""}\n`
  );
  return `%${name}${value === undefined ? "" : ` = ${value}`}\n${lines.join("")}`;
}
