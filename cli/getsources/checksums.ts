import { encodeText, replaceFile, RpmkitError } from "../../lib/base/mod.ts";
import {
  formatChecksums,
  readChecksums,
  type SourceFile,
  updateChecksums,
  verifyChecksum,
} from "../../lib/spec/mod.ts";
import type { Io } from "../framework/mod.ts";

/** One spec's files. */
export interface SpecFiles {
  /** The file names of all its sources and patches. */
  names: string[];
  chosen: SourceFile[];
  folder: string;
  /** The path of its `sources` file. */
  list: string;
}

/** Checks each listed file that was not left out, and that each source with a URL is listed. */
export async function checkSources(spec: SpecFiles, io: Io, onOk: (path: string) => void) {
  const { names, chosen, folder, list } = spec;
  const place = { file: list };
  const wanted = chosen.filter(({ url, kind }) => url && kind === "source");
  const checksums = readChecksums(list);
  if (!checksums) throw new RpmkitError("No such file: make it with --write-sources", { place });
  for (const { name } of wanted) {
    if (checksums.some((it) => it.name === name)) continue;
    io.fail(new RpmkitError(`${name} is not listed`, { place }));
  }
  await io.each(checksums, async (checksum) => {
    const { name } = checksum;
    if (!names.includes(name)) return io.warn(`The spec does not use ${name}`, place);
    if (!chosen.some((it) => it.name === name)) return;
    await verifyChecksum(`${folder}/${name}`, checksum);
    onOk(`${folder}/${name}`);
  });
}

/** Brings the `sources` file up to date, and names what that drops. */
export async function writeSources({ names, chosen, folder, list }: SpecFiles, io: Io) {
  const old = readChecksums(list) ?? [];
  const checksums = await updateChecksums(old, chosen, names, folder);
  replaceFile(list, encodeText(formatChecksums(checksums)));
  for (const { name } of old) {
    if (!names.includes(name)) {
      io.note(`Dropped ${name}, which the spec does not use`, { file: list });
    }
  }
}
