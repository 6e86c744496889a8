import { RpmkitError } from "../base/mod.ts";

/** How deep expansions may nest, as in rpm. */
export const MAX_MACRO_DEPTH = 64;
/** The most characters that one expansion may yield. */
export const MAX_EXPANSION_LENGTH = 33_554_432;
/** The most steps that one outermost expansion may take. A step is one macro, or a run of text. */
export const MAX_EXPANSION_STEPS = 2_000_000;
/** How many characters of text count as one step. */
export const CHARACTERS_PER_STEP = 128;
/** How deep the parts of an expression may nest. */
export const MAX_EXPRESSION_DEPTH = 200;

/** A refusal to go on with a runaway expansion. Nothing that tolerates errors may hide it. */
export class MacroLimitError extends RpmkitError {
  override name = "MacroLimitError";
}
