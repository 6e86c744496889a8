import { type Place, RpmkitError } from "../../base/mod.ts";
import { hasUnknown } from "../../macro/mod.ts";
import type { EvaluatedSpec, SpecSource } from "../evaluate/mod.ts";

/** A source or patch whose address is certain, and whose name stays within a folder. */
export interface SourceFile {
  kind: SpecSource["kind"];
  name: string;
  /** Absent for a file that comes with the spec. */
  url?: string;
  place: Place;
}

/** The tag that declares it, such as `Source0`. */
export function sourceLabel({ kind, number }: SpecSource): string {
  return `${kind === "source" ? "Source" : "Patch"}${number}`;
}

/** Whether a name means a file directly within a folder. */
export function isPlainFileName(name: string): boolean {
  return !/^\.{0,2}$|[/\p{Cc}]/u.test(name);
}

/** Throws if the value, or whether it applies, could not be computed. */
export function requireKnownSource(spec: EvaluatedSpec, source: SpecSource): void {
  const value = source.unknown ?? source.url;
  if (hasUnknown(value)) throw spec.macros.explainUnknown(value, sourceLabel(source));
}

/** `%da` may begin `%date`, so two small letters are an escape only where no name can be meant. */
const ESCAPES = /(%[0-9a-fA-F]{2}){2,}|%([0-9A-F]{2}|\d[a-f]|[a-f]\d(?![a-z_])|[a-f]{2}(?!\w))/g;

/** Checks that a source can be acted on. `file` is the spec's name, for messages. */
export function sourceFile(spec: EvaluatedSpec, source: SpecSource, file: string): SourceFile {
  requireKnownSource(spec, source);
  const { kind, url, fileName: name, line } = source;
  const place = { file, line };
  const refuse = (why: string) => new RpmkitError(`${sourceLabel(source)} ${why}`, { place });
  const macro = /%(\{[^}]*\}?|[A-Za-z_]\w*)/.exec(url.replace(ESCAPES, "/"));
  if (macro) throw refuse(`uses ${macro[0]}, which is not defined: give it with --define`);
  if (!isPlainFileName(name)) throw refuse("does not end in a file name: append #/NAME to it");
  return { kind, name, url: /^([a-z][a-z\d+.-]*:\/\/|file:)/i.test(url) ? url : undefined, place };
}
