import { type Diagnostic, RpmkitError } from "../../base/mod.ts";
import { companionEdits, RELEASE_MACRO, releaseEdits } from "./release_splices.ts";
import type { SpecDocument } from "./spec_document.ts";
import { evrRose, knownEvr, specEvr } from "./spec_evr.ts";
import { tagValue, type WrittenValue } from "./trace_value.ts";
import { distinctSplices } from "./value_splices.ts";

/** Where the main package's tag is written. It is an error if that is not in the spec itself. */
export function mainValue(document: SpecDocument, name: "Version" | "Release"): WrittenValue {
  const tag = document.tag(name.toLowerCase());
  const value = tag && tagValue(document, tag);
  if (value) return value;
  const origin = tag?.included ?? "a macro, or spans several lines";
  throw document.error(`Cannot edit ${name}: it comes from ${origin}. Edit it there`, tag?.line);
}

const sourcesOf = ({ spec }: SpecDocument): string => spec.sources.map(({ url }) => url).join("\n");

/** Raises the release by the first edit that evaluation shows to work; see `releaseEdits`. */
export async function raiseRelease(
  document: SpecDocument,
  suffix: string | undefined,
  diagnostics: Diagnostic[],
): Promise<SpecDocument> {
  const main = mainValue(document, "Release");
  const before = specEvr(document);
  for (const edit of releaseEdits(document, main, suffix)) {
    const edits = [edit, ...companionEdits(document, main, edit, suffix)];
    const edited = await document.edit(distinctSplices(edits)).catch((error) => {
      if (!(error instanceof RpmkitError && edit.macro)) throw error;
    });
    const after = edited && specEvr(edited);
    if (!after || after.version !== before.version || !evrRose(before, after)) continue;
    // A number that also picks the sources is upstream's, unless its name says otherwise.
    if (
      edit.macro && !RELEASE_MACRO.test(edit.macro) && sourcesOf(edited) !== sourcesOf(document)
    ) {
      continue;
    }
    for (const { start } of edits.filter(({ lastResort }) => lastResort)) {
      diagnostics.push({
        level: "warning",
        message: "Found no number to raise in Release, so a counter at its end is used",
        place: { file: document.text.name, line: document.text.lineAt(start) },
      });
    }
    return edited;
  }
  throw document.error(
    `No edit of Release gives a newer package than ${knownEvr(document)}. Edit it by hand`,
    main.line,
  );
}
