import { join } from "@std/path";
import { RpmkitError } from "../../base/mod.ts";
import { compileQueryFormat, evrOf, type Header, Tag } from "../../header/mod.ts";
import { ByteReader, readPackage } from "../../package/mod.ts";
import type { EvaluatedSpec } from "../../spec/mod.ts";
import type { PackageFiles } from "../files/mod.ts";
import { generateDependencies } from "../generate/mod.ts";
import { type AssembleOptions, buildStamp, writeOptions } from "./build_settings.ts";
import { addImpliedDependencies } from "./implied_dependencies.ts";
import { setScriptTags } from "./script_tags.ts";
import { stampHeader, storePackage } from "./store_package.ts";

/** How to write the binary packages of a build. */
export interface BinaryPackageOptions extends AssembleOptions {
  /** The folder to which the `-f` files of scriptlets are relative. */
  buildDir: string;
  /** The source package of the same build, whose time, cookie and digest the packages record. */
  sourcePackage?: string;
}

async function readSourceHeader(path: string): Promise<Header> {
  const reader = ByteReader.fromPath(path);
  try {
    return (await readPackage(reader)).header;
  } finally {
    reader.close();
  }
}

/**
 * Writes a spec's binary packages under `%_rpmdir`, and gives their paths. Every header is
 * completed before the first package is written.
 */
export async function writeBinaryPackages(
  spec: EvaluatedSpec,
  collected: readonly PackageFiles[],
  options: BinaryPackageOptions,
): Promise<string[]> {
  const { buildDir, sourcePackage, warn = () => {} } = options;
  const source = sourcePackage ? await readSourceHeader(sourcePackage) : undefined;
  const { stamp, write, packages } = await spec.macros.withLayer((macros) => {
    const stamp = buildStamp(macros, spec.source);
    stamp.time = source?.number(Tag.BUILDTIME) ?? stamp.time;
    const write = writeOptions(macros, "binary", options);
    const { format } = write;
    const fileName = compileQueryFormat(macros.expand("%{_rpmfilename}"));
    const packages = collected.map(({ package: built, files }) => {
      const index = spec.packages.indexOf(built);
      const header = stampHeader(built.header.clone(), stamp);
      if (source) header.copyFrom(source, Tag.COOKIE);
      const md5 = source?.bytes(Tag.SIGMD5);
      if (md5) header.set(Tag.SOURCESIGMD5, md5);
      if (format === 6) {
        header.set(Tag.SOURCENEVR, `${spec.source.string(Tag.NAME)}-${evrOf(spec.source)}`);
      }
      setScriptTags(header, spec.sections.filter((it) => it.package === index), macros, buildDir);
      const tags = spec.tags.filter((it) => it.package === index);
      addImpliedDependencies(header, files, macros, tags);
      generateDependencies(header, files, macros, { warn, tags, format });
      return { path: join(macros.expand("%{_rpmdir}"), fileName(header)), header, files };
    });
    return { stamp, write, packages };
  });
  const paths = packages.map(({ path }) => path);
  const shared = paths.find((path, at) => paths.indexOf(path) !== at);
  if (shared) throw new RpmkitError(`%_rpmfilename gives two packages the name ${shared}`);
  for (const { path, header, files } of packages) {
    await storePackage(path, header, files, stamp, write);
  }
  return paths;
}
