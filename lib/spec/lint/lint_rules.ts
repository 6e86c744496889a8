import { rpmlintRules } from "./rpmlint/mod.ts";
import type { Rule } from "./rule.ts";
import { changelogRules } from "./rules/changelog.ts";
import { evaluationRule } from "./rules/evaluation.ts";
import { leftoverRules } from "./rules/leftovers.ts";
import { licenseRule } from "./rules/license.ts";
import { undefinedMacroRule } from "./rules/undefined_macro.ts";

/** Every rule, sorted by name. */
export function lintRules(): Rule[] {
  return [
    evaluationRule,
    licenseRule,
    undefinedMacroRule,
    ...changelogRules,
    ...leftoverRules,
    ...rpmlintRules,
  ]
    .sort((a, b) => a.name < b.name ? -1 : 1);
}
