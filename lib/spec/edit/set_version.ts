import { type Diagnostic, RpmkitError } from "../../base/mod.ts";
import type { Splice } from "../text/mod.ts";
import { mainValue } from "./raise_release.ts";
import { counterEdits, usesAutorelease } from "./release_splices.ts";
import type { SpecDocument } from "./spec_document.ts";
import { knownEvr, specEvr } from "./spec_evr.ts";
import { macroSharedWithSources, traceValue } from "./trace_value.ts";
import { distinctSplices, replaceSpan, valueSplices } from "./value_splices.ts";

/** The ways to restart the release, at 1 or at `wanted`, best first. */
function restarts(document: SpecDocument, wanted?: string): Splice[][] {
  const value = mainValue(document, "Release");
  if (usesAutorelease(document, value)) {
    if (wanted === undefined) return [[]];
    throw document.error("%autorelease sets the release. Give the version alone", value.line);
  }
  const pieces = traceValue(document, value);
  const hadDist = /%\{?\??dist\b/.test(document.text.text.slice(value.start, value.end)) ||
    pieces.some(({ text }) => /%\{?\??dist\b/.test(text));
  const dist = wanted === undefined || hadDist && !wanted.includes("%") ? "%{?dist}" : "";
  const whole = [replaceSpan(document, value, (wanted ?? "1") + dist)];
  const [counter] = counterEdits(pieces);
  if (!counter?.macro || wanted?.includes("%")) return [whole];
  // All of a body such as `3.1` goes, so that what -r and -s added does not outlive its version.
  const body = pieces.find(({ start }) => start === counter.start);
  const end = body && /^\d+(\.[a-z]*\d+)*$/i.test(body.text) ? body.end : counter.end;
  return [[{ start: counter.start, end, text: wanted ?? "1" }], whole];
}

/** Sets the version where it is written, restarts the release, and checks both by evaluation. */
export async function setVersion(
  document: SpecDocument,
  version: string,
  release: string | undefined,
  diagnostics: Diagnostic[],
): Promise<SpecDocument> {
  const value = mainValue(document, "Version");
  const releases = restarts(document, release);
  let failure: RpmkitError | undefined;

  async function attempt(splices: Splice[]): Promise<SpecDocument | undefined> {
    for (const restart of releases) {
      try {
        const edited = await document.edit(distinctSplices([...splices, ...restart]));
        const evr = specEvr(edited);
        if (evr.version !== version) continue;
        if (release === undefined || release.includes("%")) return edited;
        const dist = await edited.spec.macros.withLayer((layer) => layer.expand("%{?dist}"));
        if (evr.release === release || evr.release === release + dist) return edited;
      } catch (error) {
        if (!(error instanceof RpmkitError)) throw error;
        failure = error;
      }
    }
  }

  for (const splices of valueSplices(document, value, version)) {
    const edited = await attempt(splices);
    if (edited) return edited;
  }
  const shared = macroSharedWithSources(document, value);
  if (shared) {
    // Where the cause is a value that needs --exec, this says so.
    knownEvr(document);
    throw document.error(
      `Cannot make Version ${version} from its macros, and a Source would keep the old ` +
        `%${shared}. Edit them by hand`,
      value.line,
    );
  }
  const edited = await attempt([replaceSpan(document, value, version)]);
  if (!edited) {
    throw failure ??
      document.error(`No edit makes Version ${version}. Edit it by hand`, value.line);
  }
  diagnostics.push({
    level: "warning",
    message: `The macros in Version cannot give ${version}, so it is written in their place`,
    place: { file: document.text.name, line: value.line },
  });
  return edited;
}
