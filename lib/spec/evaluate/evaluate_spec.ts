import { Tag } from "../../header/mod.ts";
import { hasUnknown, type MacroContext, retarget } from "../../macro/mod.ts";
import type { SpecText } from "../text/mod.ts";
import { assembleScripts } from "./build_scripts.ts";
import type { EvaluatedSpec, EvaluateOptions } from "./evaluated_spec.ts";
import { makeHeaders } from "./make_headers.ts";
import { SectionWalker } from "./section_walker.ts";
import { finishSources, resetSourceLists } from "./sources.ts";
import { SpecDraft, unknownIn } from "./spec_draft.ts";

function checkPlatform(draft: SpecDraft): void {
  for (const [kind, tag] of [["ARCH", Tag.ARCH], ["OS", Tag.OS]] as const) {
    const target = draft.main.text(tag) ?? "";
    for (const rule of ["EXCLUSIVE", "EXCLUDE"] as const) {
      const list = draft.source.text(Tag[`${rule}${kind}`]);
      if (list === undefined) continue;
      const doubt = unknownIn([list, target]);
      if (doubt) throw draft.macros.explainUnknown(doubt, "whether the target is supported");
      const host = target === "noarch" ? draft.macros.expand("%{?_build_arch}") : target;
      const listed = list.toLowerCase().split(",").some((it) => it === target || it === host);
      if (listed !== (rule === "EXCLUDE")) continue;
      const entry = draft.tags.find((it) => it.tag === (rule + kind).toLowerCase());
      throw draft.error(`The spec cannot be built for ${target}`, entry);
    }
  }
}

function evaluate(
  text: SpecText,
  macros: MacroContext,
  options: EvaluateOptions,
  restarted = false,
): EvaluatedSpec {
  const draft = new SpecDraft(text, macros, restarted);
  resetSourceLists(draft);
  const walker = new SectionWalker(draft, options.parsed ? [] : undefined);
  if (!walker.walk()) {
    // As in rpm, the macros defined so far stay, and their lines are expanded a second time.
    retarget(macros, draft.restartFor!);
    return evaluate(text, macros, options, true);
  }
  finishSources(draft);
  const headers = makeHeaders(draft);
  if (options.building) checkPlatform(draft);
  const parsed = walker.parsed?.join("");
  if (parsed && hasUnknown(parsed)) throw macros.explainUnknown(parsed, "the spec's text");
  const { sources, sections, tags } = draft;
  const scripts = assembleScripts(draft);
  const { active } = walker;
  const { diagnostics } = macros;
  return { ...headers, sources, sections, tags, scripts, active, parsed, macros, diagnostics };
}

/**
 * Evaluates a spec as rpm does, on a layer of `macros`, which it leaves unchanged.
 *
 * ```ts
 * const spec = await evaluateSpec(await SpecText.read("hello.spec"), await loadMacros({}));
 * spec.source.string(Tag.VERSION);
 * ```
 */
export function evaluateSpec(
  text: SpecText,
  macros: MacroContext,
  options: EvaluateOptions = {},
): Promise<EvaluatedSpec> {
  if (macros.policy.git) {
    return import("../autospec/mod.ts")
      .then(({ evaluateWithHistory }) => evaluateWithHistory(text, macros, options, evaluateSpec));
  }
  return macros.withLayer((layer) => {
    // Settled before the spec runs, so that it cannot widen what it may read.
    layer.policy.readable.push(text.name.slice(0, text.name.lastIndexOf("/") + 1) || ".");
    if (layer.isDefined("_sourcedir")) layer.policy.readable.push(layer.expand("%{_sourcedir}"));
    layer.set("_docdir", "%{_defaultdocdir}");
    layer.set("_licensedir", "%{_defaultlicensedir}");
    return evaluate(text, layer, options);
  }, { hint: text.text });
}
