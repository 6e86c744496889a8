import { basename, join, resolve } from "@std/path";
import { RpmkitError, statIfExists } from "../base/mod.ts";
import { compileQueryFormat, type Header, Tag } from "../header/mod.ts";
import { expandKnown } from "../macro/mod.ts";
import { ByteReader, readPackage } from "../package/mod.ts";
import type { Evr } from "../requirement/mod.ts";
import { type EvaluatedSpec, listPackages } from "../spec/mod.ts";

/** A package file on this machine. */
export interface PackageFile {
  path: string;
  name: string;
  evr: Evr;
  /** `src` for any source package. */
  arch: string;
}

/** A file that a spec's build is expected to leave. */
export interface ExpectedFile extends PackageFile {
  /** Only some builders make it. */
  optional?: boolean;
}

function describe(path: string, header: Header, source: boolean): PackageFile {
  if (/^[.-]|\p{Cc}/u.test(basename(path)) || !path.endsWith(".rpm")) {
    throw new RpmkitError(`${JSON.stringify(basename(path))} is no name for a package file`);
  }
  const evr = {
    epoch: header.number(Tag.EPOCH)?.toString(),
    version: header.string(Tag.VERSION)!,
    release: header.string(Tag.RELEASE),
  };
  const arch = source ? "src" : header.string(Tag.ARCH)!;
  return { path: resolve(path), name: header.string(Tag.NAME)!, evr, arch };
}

/** What a package's own header says it is. */
export async function readPackageFile(path: string): Promise<PackageFile> {
  const reader = ByteReader.fromPath(path);
  const { header } = await readPackage(reader, path).finally(() => reader.close());
  return describe(path, header, !header.has(Tag.SOURCERPM));
}

/** The packages of a spec: where its macros put them, or all in `folder`. */
export function expectedFiles(spec: EvaluatedSpec, folder?: string): ExpectedFile[] {
  const value = (name: string): string => expandKnown(spec.macros, `%{${name}}`);
  const place = (macro: string, name: string): string =>
    folder ? join(folder, basename(name)) : join(value(macro), name);
  const format = compileQueryFormat(value("_rpmfilename"));
  const binary = (header: Header): PackageFile =>
    describe(place("_rpmdir", format(header)), header, false);
  const source = place("_srcrpmdir", spec.packages[0].header.string(Tag.SOURCERPM)!);
  const files: ExpectedFile[] = [describe(source, spec.source, true)];
  files.push(...listPackages(spec, { built: true }).map(({ header }) => binary(header)));
  for (const { header } of spec.packages) {
    for (const suffix of ["debuginfo", "debugsource"]) {
      const file = binary(header.clone().set(Tag.NAME, `${header.string(Tag.NAME)}-${suffix}`));
      if (!files.some(({ path }) => path === file.path)) files.push({ ...file, optional: true });
    }
  }
  return files;
}

/**
 * Those of the expected files that are there, each checked against its header. The source package
 * may be missing, or all the binary ones, but a part of those would make a broken repository.
 */
export async function findBuilt(
  expected: ExpectedFile[],
  warn: (message: string) => void,
  exists: (path: string) => unknown = statIfExists,
): Promise<PackageFile[]> {
  const found = expected.filter(({ path }) => exists(path));
  const missing = expected.filter((file) => !file.optional && !found.includes(file));
  const isBinary = ({ arch }: PackageFile): boolean => arch !== "src";
  const message = `Not built: ${missing.map(({ path }) => path).join(", ")}`;
  if (found.length === 0 || (found.some(isBinary) && missing.some(isBinary))) {
    throw new RpmkitError(message);
  }
  if (missing.length > 0) warn(message);
  const label = ({ name, evr, arch }: PackageFile): string =>
    `${name}-${evr.epoch ?? 0}:${evr.version}-${evr.release}.${arch}`;
  for (const file of found) {
    const real = label(await readPackageFile(file.path));
    if (real !== label(file)) throw new RpmkitError(`${file.path} is ${real}, not ${label(file)}`);
  }
  return found;
}
