import { hasUnknown } from "../../../macro/mod.ts";
import { licenseToSpdx, loadSpdx } from "../../license/mod.ts";
import { UNFILLED } from "../../template/mod.ts";
import type { Problem, Rule } from "../rule.ts";

/** Old names that stand for several SPDX ones. */
const CHOICES: Record<string, string> = {
  "BSD": "BSD-2-Clause or BSD-3-Clause",
  "LGPLv2": "LGPL-2.0-only or LGPL-2.1-only",
  "LGPLv2+": "LGPL-2.0-or-later or LGPL-2.1-or-later",
  "Artistic": "Artistic-1.0-Perl or Artistic-2.0",
  "OFL": "OFL-1.1 or OFL-1.1-RFN",
  "GFDL": "GFDL-1.1-or-later or one of its kin",
};

/** In a License tag, `GPLv2` without a plus means that version alone. */
async function modernName(name: string): Promise<string | undefined> {
  const gnu = /^([AL]?GPL)(?:v([123])|[v-]([123]\.[01]))(\+?)$/.exec(name);
  if (!gnu || Object.hasOwn(CHOICES, name)) return await licenseToSpdx(name);
  return licenseToSpdx(`${gnu[1]}-${gnu[3] ?? `${gnu[2]}.0`}-${gnu[4] ? "or-later" : "only"}`);
}

async function advice(expression: string): Promise<string> {
  const parts = expression.split(/(\s+(?:and|or|with)\s+|\s*[()]\s*)/i);
  const check = await loadSpdx();
  const open: string[] = [];
  for (const [at, part] of parts.entries()) {
    if (at % 2 === 1 || part === "") parts[at] = part.toUpperCase();
    else {
      const { canonical, unknown } = check(part);
      const isException = !canonical && unknown.length === 0 && /with/i.test(parts[at - 1] ?? "");
      const modern = isException ? part : await modernName(part);
      if (modern) parts[at] = modern;
      else if (Object.hasOwn(CHOICES, part)) open.push(`"${part}" may be ${CHOICES[part]}`);
      else open.push(`SPDX has no "${part}"`);
    }
  }
  const modern = await licenseToSpdx(open.length > 0 ? expression : parts.join(""));
  if (modern) return `Write "${modern}"`;
  return [...new Set(open)].join("; ") || "Check its operators and parentheses";
}

/** The check of License tags. */
export const licenseRule: Rule = {
  name: "invalid-spdx-expression",
  severity: "warning",
  explanation: "License takes an SPDX expression: current identifiers or LicenseRef- names, " +
    "joined by AND, OR and WITH. The message gives the modern name of a legacy one. Compare it " +
    "with the licence's text before you use it: --fix never changes a licence.",
  async check({ spec, lines }) {
    const check = await loadSpdx();
    const problems: Problem[] = [];
    for (const { tag, value, line } of spec?.tags ?? []) {
      if (tag !== "license" && tag !== "sourcelicense") continue;
      if (hasUnknown(value) || value.includes("%") || value.includes(UNFILLED)) continue;
      // SPDX 3 allows operators that are all in lower case.
      const { valid, canonical, deprecated } = check(
        value.replace(/(?<=[\s)])(and|or|with)(?=[\s(])/g, (word) => word.toUpperCase()),
      );
      if (valid && deprecated.length === 0) continue;
      const fault = valid
        ? `SPDX has withdrawn ${deprecated.join(", ")}`
        : canonical
        ? "SPDX uses other letter case"
        : "This is not an SPDX expression";
      const column = (/^\s*\w+\s*:\s*/.exec(lines[line - 1]?.text ?? "")?.[0].length ?? 0) + 1;
      problems.push({ line, column, message: `${fault}. ${await advice(value)}` });
    }
    return problems;
  },
};
