/** The checks shared with rpmlint. */
export { rpmlintRules } from "./rpmlint_rules.ts";
