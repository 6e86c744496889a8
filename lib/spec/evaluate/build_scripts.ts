import { hasUnknown } from "../../macro/mod.ts";
import type { BuildStep, EvaluatedSpec, SpecLine, SpecSection } from "./evaluated_spec.ts";
import type { SpecDraft } from "./spec_draft.ts";

/** The build scripts, in the order they run. */
export const BUILD_STEPS: readonly BuildStep[] = [
  "prep",
  "generate_buildrequires",
  "conf",
  "build",
  "install",
  "check",
  "clean",
];

/** Whether a section is a build script. */
export function isBuildStep(name: string): name is BuildStep {
  return BUILD_STEPS.includes(name as BuildStep);
}

/** The section that is a step's script proper, not an addition to it with `-a` or `-p`. */
export function mainSection(draft: SpecDraft, step: string): SpecSection | undefined {
  return draft.sections.find((it) => it.name === step && !it.arguments.some(isModifier));
}

/** Whether a word of a build section's heading is `-a` or `-p`. */
export function isModifier(word: string): boolean {
  return word === "-a" || word === "-p";
}

/** Refuses a BuildSystem whose macros are missing. */
export function checkBuildSystem(draft: SpecDraft, system: string): void {
  for (const step of ["conf", "build", "install"]) {
    const macro = `buildsystem_${system}_${step}`;
    if (draft.macros.isDefined(macro)) continue;
    throw draft.error(
      `Unknown BuildSystem ${system}: %${macro} is not defined. ` +
        "Load the file that defines it with --load FILE, or use --distro host",
    );
  }
}

/** Refuses a BuildOption for a section that does not exist. */
export function checkBuildOption(draft: SpecDraft, step = "conf"): void {
  if (!isBuildStep(step)) {
    throw draft.error(`BuildOption(${step}) names no section. Use ${BUILD_STEPS.join(", ")}`);
  }
}

/** The sections that BuildSystem stands for, as spec text, each made once the last was read. */
export function* buildSystemSections(draft: SpecDraft): Generator<SpecLine> {
  const system = draft.tags.findLast(({ tag }) => tag === "buildsystem");
  if (!system) return;
  const { line, lastLine } = system;
  const doubt = system.unknown ?? (hasUnknown(system.value) ? system.value : undefined);
  for (const step of BUILD_STEPS) {
    if (mainSection(draft, step)) continue;
    const macro = [system.value, "default"].map((name) => `buildsystem_${name}_${step}`)
      .find((name) => draft.macros.isDefined(name));
    if (!macro && !doubt) continue;
    const options = draft.tags
      .filter(({ tag, qualifier }) => tag === "buildoption" && (qualifier ?? "conf") === step)
      .map(({ value, unknown }) => unknown ?? value);
    const call = doubt ?? (options.length > 0 ? `%${macro} -- ${options.join(" ")}` : `%${macro}`);
    yield { text: `%${step}\n${call}`, line, lastLine };
  }
}

/** Each step's script: its main section, with the `-p` sections before and the `-a` ones after. */
export function assembleScripts(draft: SpecDraft): EvaluatedSpec["scripts"] {
  const scripts: EvaluatedSpec["scripts"] = {};
  for (const step of BUILD_STEPS) {
    const main = mainSection(draft, step);
    if (main) scripts[step] = main.body;
    for (const section of draft.sections) {
      if (section.name !== step || section === main) continue;
      const script = scripts[step] ?? [];
      const first = section.arguments.includes("-p");
      scripts[step] = first ? section.body.concat(script) : script.concat(section.body);
    }
  }
  return scripts;
}
