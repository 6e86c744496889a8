import { RpmkitError } from "../base/mod.ts";

/** How deep expansions may nest, as in rpm. */
export const MAX_MACRO_DEPTH = 64;
/** The most characters that one expansion may yield. */
export const MAX_EXPANSION_LENGTH = 33_554_432;
/** The most steps that one outermost expansion may take. A step is one macro, or a run of text. */
export const MAX_EXPANSION_STEPS = 2_000_000;
/** Without `exec`, the most steps that all the expansions of one spec may take together. */
export const MAX_TOTAL_STEPS = 10_000_000;
/** Without `exec`, the most characters that one spec may expand to, define and include in all. */
export const MAX_TOTAL_LENGTH = 134_217_728;
/** How many characters of text count as one step. */
export const CHARACTERS_PER_STEP = 128;
/** How many steps of a computed shell command count as one step. */
export const SHELL_STEPS_PER_STEP = 4;
/** How deep the parts of an expression may nest. */
export const MAX_EXPRESSION_DEPTH = 200;

/** A refusal to go on with a runaway expansion. Nothing that tolerates errors may hide it. */
export class MacroLimitError extends RpmkitError {
  override name = "MacroLimitError";
}
