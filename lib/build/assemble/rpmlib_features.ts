import { type Header, Tag } from "../../header/mod.ts";
import { type Dependency, type DependencyKind, isRich, Sense } from "../../requirement/mod.ts";
import type { FileList, WritePackageOptions } from "../../package/mod.ts";
import { mergeDependencies } from "../generate/mod.ts";

const KINDS: readonly DependencyKind[] = [
  "requires",
  "provides",
  "conflicts",
  "obsoletes",
  "recommends",
  "suggests",
  "supplements",
  "enhances",
  "order",
  "trigger",
];

/** The requirement that rpm has a feature, which came with `version`. */
export function rpmlibFeature(feature: string, version: string): Dependency {
  return { name: `rpmlib(${feature})`, flags: Sense.RPMLIB | Sense.LESS | Sense.EQUAL, version };
}

/** Requires the features of rpm that the package's dependencies, files and payload use. */
export function addFormatFeatures(
  header: Header,
  { files, large }: FileList,
  { format, compression, digestAlgorithm }: WritePackageOptions,
): void {
  const binary = !header.has(Tag.SOURCEPACKAGE);
  // What a source package provides is only a list of what it builds.
  const dependencies = KINDS.filter((kind) => binary || kind !== "provides")
    .flatMap((kind) => header.dependencies(kind));
  const inVersion = (mark: string) =>
    dependencies.some((it) => (isRich(it) ? it.name : it.version).includes(mark));
  const v4 = format === 4;
  const features: [used: boolean, feature: string, version: string][] = [
    [v4, "CompressedFileNames", "3.0.4-1"],
    [v4 && binary, "PayloadFilesHavePrefix", "4.0-1"],
    [v4 && digestAlgorithm !== 1, "FileDigests", "4.6.0-1"],
    [v4 && files.some(({ links }) => links.length > 1), "PartialHardlinkSets", "4.0.4-1"],
    [large && files.length > 0, "LargeFiles", "4.12.0-1"],
    [files.some(({ file }) => file.caps), "FileCaps", "4.6.1-1"],
    [compression.compressor === "zstd", "PayloadIsZstd", "5.4.18-1"],
    [dependencies.some(isRich), "RichDependencies", "4.12.0-1"],
    [inVersion("~"), "TildeInVersions", "4.10.0-1"],
    [inVersion("^"), "CaretInVersions", "4.15.0-1"],
  ];
  const used = features.filter(([used]) => used);
  mergeDependencies(
    header,
    "requires",
    used.map(([, name, version]) => rpmlibFeature(name, version)),
  );
}
