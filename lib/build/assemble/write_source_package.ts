import { basename, join } from "@std/path";
import { encodeText, RpmkitError, statIfExists } from "../../base/mod.ts";
import { FileFlag, Tag } from "../../header/mod.ts";
import type { PackageFile } from "../../package/mod.ts";
import { type Dependency, parseDependencies, Sense } from "../../requirement/mod.ts";
import type { EvaluatedSpec } from "../../spec/mod.ts";
import { mergeDependencies } from "../generate/mod.ts";
import { type AssembleOptions, buildStamp, writeOptions } from "./build_settings.ts";
import { rpmlibFeature } from "./rpmlib_features.ts";
import { stampHeader, storePackage } from "./store_package.ts";

/** How to write the source package of a build. */
export interface SourcePackageOptions extends AssembleOptions {
  /** What `%generate_buildrequires` printed, if it ran: dependencies, or lines of them. */
  dynamicBuildRequires?: readonly (Dependency | string)[];
  /** Writes `NAME.buildreqs.nosrc.rpm`, which tells of unmet requirements and holds no sources. */
  buildRequiresOnly?: boolean;
}

function sourceFile(source: string, flags: number): PackageFile {
  const info = statIfExists(source);
  if (!info?.isFile) {
    const reason = info ? "it is not a regular file" : "there is no such file";
    throw new RpmkitError(`Cannot put it in the source package: ${reason}`, {
      place: { file: source },
    });
  }
  return {
    path: basename(source),
    source,
    // The builder's umask and account are no part of the sources.
    mode: (info.mode ?? 0) & 0o100 ? 0o100755 : 0o100644,
    user: "root",
    group: "root",
    size: info.size,
    mtime: Math.floor((info.mtime?.getTime() ?? 0) / 1000),
    flags,
    verifyFlags: 0xffff_ffff,
  };
}

function inByteOrder(files: PackageFile[]): PackageFile[] {
  const key = ({ path }: PackageFile) => encodeText(path).toHex();
  return files.sort((a, b) => key(a) < key(b) ? -1 : 1);
}

/** Writes a spec's source package in `%_srcrpmdir`, and gives its path. */
export async function writeSourcePackage(
  spec: EvaluatedSpec,
  specPath: string,
  options: SourcePackageOptions = {},
): Promise<string> {
  const { dynamicBuildRequires, buildRequiresOnly } = options;
  const { stamp, write, sourceDir, folder } = await spec.macros.withLayer((macros) => ({
    stamp: buildStamp(macros, spec.source),
    write: writeOptions(macros, "source", options),
    sourceDir: macros.expand("%{_sourcedir}"),
    folder: macros.expand("%{_srcrpmdir}"),
  }));
  const header = stampHeader(spec.source.clone(), stamp).set(
    Tag.COOKIE,
    `${stamp.host} ${stamp.time}`,
  );
  if (spec.scripts.generate_buildrequires) {
    const feature = rpmlibFeature("DynamicBuildRequires", "4.15.0-1");
    // Once the requirements are in the header, a reader need not be able to generate them.
    if (dynamicBuildRequires) feature.flags |= Sense.MISSINGOK;
    const found = (dynamicBuildRequires ?? [])
      .flatMap((it) => typeof it === "string" ? parseDependencies(it, { kind: "requires" }) : it)
      .map((it) => ({ ...it, flags: it.flags | Sense.FIND_REQUIRES }));
    mergeDependencies(header, "requires", [feature, ...found]);
  }
  const names = new Set(spec.sources.filter((it) => !it.excluded).map((it) => it.fileName));
  names.delete(basename(specPath));
  const files = inByteOrder([
    sourceFile(specPath, FileFlag.SPECFILE),
    ...buildRequiresOnly ? [] : [...names].map((name) => sourceFile(join(sourceDir, name), 0)),
  ]);
  const name = spec.packages[0].header.string(Tag.SOURCERPM)!;
  const path = join(
    folder,
    buildRequiresOnly ? name.replace(/\w+\.rpm$/, "buildreqs.nosrc.rpm") : name,
  );
  await storePackage(path, header, files, stamp, write);
  return path;
}
