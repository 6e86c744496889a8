import { Tag } from "../../header/mod.ts";
import { compareVersions } from "../../requirement/mod.ts";
import type { SpecDocument } from "./spec_document.ts";

/** The epoch, version and release as the tags give them. They may hold unknown markers. */
export interface SpecEvr {
  epoch?: string;
  version: string;
  release: string;
}

/** The EVR of a package (0 is the main one, from which the others inherit). */
export function specEvr(document: SpecDocument, index: number = 0): SpecEvr {
  const value = (name: string): string | undefined =>
    (document.tag(name, index) ?? document.tag(name))?.value;
  return {
    epoch: value("epoch"),
    version: value("version") ?? "",
    release: value("release") ?? "",
  };
}

/** Whether `after` is newer than `before`. */
export function evrRose(before: SpecEvr, after: SpecEvr): boolean {
  return (compareVersions(after.epoch ?? "0", before.epoch ?? "0") ||
    compareVersions(after.version, before.version) ||
    compareVersions(after.release, before.release)) > 0;
}

/** The main package's `[epoch:]version-release`. It is an error if any of it is unknown. */
export function knownEvr({ spec: { source } }: SpecDocument): string {
  const epoch = source.has(Tag.EPOCH) ? `${source.number(Tag.EPOCH)}:` : "";
  return `${epoch}${source.string(Tag.VERSION)}-${source.string(Tag.RELEASE)}`;
}

/** The EVR as a changelog gives it: without `%{?dist}`, since one spec serves many. */
export async function changelogEvr(document: SpecDocument): Promise<string> {
  const evr = knownEvr(document);
  const dist = await document.spec.macros.withLayer((layer) => layer.expand("%{?dist}"));
  const at = evr.lastIndexOf(dist);
  return at > evr.lastIndexOf("-") ? evr.slice(0, at) + evr.slice(at + dist.length) : evr;
}
