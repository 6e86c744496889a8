import { UNFILLED } from "../../template/mod.ts";
import type { Rule } from "../rule.ts";

const numberedPatch: Rule = {
  name: "obsolete-patch-syntax",
  severity: "error",
  explanation: "rpm 4.20 and later refuse %patchN. --fix writes %patch -P N, which old and new " +
    "versions read alike.",
  respells: true,
  *check({ lines }) {
    for (const { number, text, section } of lines) {
      const match = section === "prep" && /^([ \t]*)%patch(\d+)(?=\s|$)/.exec(text);
      if (!match) continue;
      const modern = `%patch -P ${Number(match[2])}`;
      yield {
        line: number,
        column: match[1].length + 1,
        message: `%patch${match[2]} is obsolete. Write ${modern}`,
        fix: match[1] + modern + text.slice(match[0].length),
      };
    }
  },
};

const unfilled: Rule = {
  name: "unfilled-mark",
  severity: "error",
  explanation: `newspec writes ${UNFILLED} for a value that it could not know. Replace the mark.`,
  *check({ lines }) {
    // With a colon, the word starts a note and stands for no value.
    const mark = new RegExp(`${UNFILLED}(?!:)`);
    for (const { number, text, section } of lines) {
      if (section === "changelog" && !text.startsWith("*")) continue;
      const at = text.replace(/(^|\s)(#|%dnl\b).*/, "").search(mark);
      if (at >= 0) yield { line: number, column: at + 1, message: "This is still to be filled in" };
    }
  },
};

const note: Rule = {
  name: "unfilled-note",
  severity: "warning",
  explanation: `A comment that starts with "${UNFILLED}:" names work that is left, as newspec's ` +
    "templates do. Do what it says, and remove it.",
  *check({ lines }) {
    for (const { number, text } of lines) {
      if (!text.startsWith(`# ${UNFILLED}: `)) continue;
      yield { line: number, column: 3, message: "This note is still open" };
    }
  },
};

/** The checks for what an old rpm or a template left behind. */
export const leftoverRules: Rule[] = [numberedPatch, unfilled, note];
