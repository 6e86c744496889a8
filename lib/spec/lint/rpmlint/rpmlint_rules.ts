import type { Rule } from "../rule.ts";
import { patchRules } from "./patch_rules.ts";
import { scriptRules } from "./script_rules.ts";
import { sectionRules } from "./section_rules.ts";
import { tagRules } from "./tag_rules.ts";
import { textRules } from "./text_rules.ts";

/** The checks that rpmlint also makes, under its names. */
export const rpmlintRules: Rule[] = [
  ...tagRules,
  ...sectionRules,
  ...patchRules,
  ...scriptRules,
  ...textRules,
];
