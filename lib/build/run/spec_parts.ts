import { join } from "@std/path";
import { readText, RpmkitError, statIfExists } from "../../base/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";
import { type EvaluatedSpec, evaluateSpec, SpecText } from "../../spec/mod.ts";

const FIXED_TAGS =
  /^(source|patch|build(requires|conflicts|system|option)|exclu(de|sive)(arch|os))$/;

/** The spec with the `*.specpart` files of a folder added, or undefined if there are none. */
export async function withSpecParts(
  text: SpecText,
  macros: MacroContext,
  folder: string,
): Promise<EvaluatedSpec | undefined> {
  if (!statIfExists(folder)) return undefined;
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name)
    .filter((name) => name.endsWith(".specpart")).sort();
  if (names.length === 0) return undefined;
  const parts = names.map((name) => `\n%end\n${readText(join(folder, name))}`);
  const whole = SpecText.fromString(text.text.replace(/\n$/, "") + parts.join(""), text.name);
  const isAdded = ({ line = 0 }: { line?: number }): boolean => line > text.lines.length;
  try {
    const spec = await evaluateSpec(whole, macros, { building: true });
    const late = spec.sections.find((it) => isAdded(it) && it.name in spec.scripts)?.name ??
      spec.tags.find((it) => isAdded(it) && FIXED_TAGS.test(it.tag))?.tag;
    if (!late) return spec;
    throw new RpmkitError(`A .specpart file is too late for "${late}"`, {
      place: { file: folder },
    });
  } catch (error) {
    if (error instanceof RpmkitError && isAdded(error.place ?? {})) error.place = { file: folder };
    throw error;
  }
}
