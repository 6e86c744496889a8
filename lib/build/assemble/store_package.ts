import { dirname } from "@std/path";
import { fileError, RpmkitError } from "../../base/mod.ts";
import { type Header, Tag, tagLabel } from "../../header/mod.ts";
import { RPM_VERSION } from "../../macro/mod.ts";
import {
  listFiles,
  type PackageFile,
  writePackage,
  type WritePackageOptions,
} from "../../package/mod.ts";
import type { BuildStamp } from "./build_settings.ts";
import { addFormatFeatures } from "./rpmlib_features.ts";

/** Sets the tags that every built package has, and refuses a header that lacks what it needs. */
export function stampHeader(header: Header, { time, host }: BuildStamp): Header {
  for (const tag of [Tag.SUMMARY, Tag.LICENSE, Tag.DESCRIPTION]) {
    if (header.has(tag)) continue;
    throw new RpmkitError(`Package ${header.string(Tag.NAME)} has no ${tagLabel(tag)}`);
  }
  if (!header.has(Tag.HEADERI18NTABLE)) header.set(Tag.HEADERI18NTABLE, "C");
  return header.set(Tag.BUILDTIME, time).set(Tag.BUILDHOST, host).set(Tag.OS, "linux")
    .set(Tag.RPMVERSION, RPM_VERSION);
}

/** Clamps the files' times, requires the features of rpm in use, and writes the package. */
export async function storePackage(
  path: string,
  header: Header,
  files: readonly PackageFile[],
  { latestMtime }: BuildStamp,
  options: WritePackageOptions,
): Promise<void> {
  addFormatFeatures(header, listFiles(files, options.format), options);
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw fileError(error, "create it", dirname(path));
  }
  const latest = Math.min(latestMtime, 0xffff_ffff);
  const clamped = files.map((file) => ({
    ...file,
    mtime: Math.max(0, Math.min(file.mtime, latest)),
  }));
  await writePackage(path, header, clamped, options);
}
