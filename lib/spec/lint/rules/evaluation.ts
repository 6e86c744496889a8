import type { Rule } from "../rule.ts";

/** The finding for a spec that cannot be evaluated. */
export const evaluationRule: Rule = {
  name: "specfile-error",
  severity: "error",
  explanation: "The spec cannot be evaluated, so the rules that need its values did not run. If " +
    "it relies on a distribution's macros, choose them with --distro or --load.",
  *check({ failure, text }) {
    if (!failure) return;
    const { message, place } = failure;
    if (!place || place.file === text.name) yield { ...place, message };
    else yield { message: `${place.file}: ${message}` };
  },
};
