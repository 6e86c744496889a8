import { RpmkitError } from "../../lib/base/mod.ts";
import { type Header, Tag } from "../../lib/header/mod.ts";
import { hasUnknown } from "../../lib/macro/mod.ts";
import type { EvaluatedSpec, SpecPackage } from "../../lib/spec/mod.ts";

/** The value of a heading's option, such as `-p`. */
function optionOf(words: string[], flag: string): string | undefined {
  const at = words.slice(0, words.indexOf("--")).findLastIndex((word) => word.startsWith(flag));
  return at < 0 ? undefined : words[at].slice(flag.length) || words[at + 1];
}

/** A package's header with the scripts of its triggers, which rpm adds only in a build. */
export function withTriggerScripts(spec: EvaluatedSpec, target: SpecPackage): Header {
  const header = target.header.clone();
  const index = spec.packages.indexOf(target);
  for (const section of spec.sections) {
    const prefix = /^(|file|transfile)trigger/.exec(section.name)?.[1].toUpperCase();
    if (prefix === undefined || section.package !== index) continue;
    const stem = `${prefix as "" | "FILE" | "TRANSFILE"}TRIGGERSCRIPT` as const;
    const program = optionOf(section.arguments, "-p") ?? "/bin/sh";
    const script = section.body.map(({ text }) => text).join("\n").trimEnd();
    const doubt = [section, ...section.body].find(({ unknown }) => unknown)?.unknown ??
      [program, script].find(hasUnknown);
    const file = optionOf(section.arguments, "-f");
    header.append(Tag[`${stem}PROG`], program).append(Tag[`${stem}S`], script);
    if (doubt) {
      header.setUnknown(Tag[`${stem}S`], spec.macros.explainUnknown(doubt, `%${section.name}`));
    } else if (file) {
      const reason = `Cannot show %${section.name}: it reads ${file} during the build`;
      header.setUnknown(Tag[`${stem}S`], new RpmkitError(reason));
    }
  }
  return header;
}
