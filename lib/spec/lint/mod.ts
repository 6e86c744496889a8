/** A spec's mistakes: the rules, their findings, and the fixes that are safe. */
export * from "./fix_spec.ts";
export * from "./lint_context.ts";
export * from "./lint_rules.ts";
export * from "./lint_spec.ts";
export * from "./rule.ts";
export * from "./sarif_log.ts";
