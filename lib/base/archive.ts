import { fileError, RpmkitError } from "./errors.ts";
import { readBytes } from "./read_file.ts";

/** The most that an archive may list. */
export const MAX_ARCHIVE_MEMBERS = 500_000;
/** The most that the wanted members of an archive may hold together. */
export const MAX_ARCHIVE_KEPT_BYTES = 67_108_864;
/** The most that a tar archive may unpack to, and the size of the largest zip file. */
export const MAX_ARCHIVE_BYTES = 2_000_000_000;

/** Each file of an archive by its path, with its content if that was wanted. */
export type ArchiveFiles = Map<string, Uint8Array | undefined>;

/** Lists the files of a tar, tar.gz or zip archive and reads the wanted ones. Writes nothing. */
export async function readArchive(
  path: string,
  wanted: (name: string) => boolean,
): Promise<ArchiveFiles> {
  const files: ArchiveFiles = new Map();
  let members = 0, kept = 0, total = 0;
  const limit = (value: number, most: number, what: string): void => {
    if (value <= most) return;
    throw new RpmkitError(`The archive has more than ${most} ${what}`, { place: { file: path } });
  };
  const clean = (name: string): string => name.replace(/^(\.\/)+/, "");
  const admit = (name: string, size: number, isFolder: boolean): boolean => {
    limit(++members, MAX_ARCHIVE_MEMBERS, "members");
    limit(total += size, MAX_ARCHIVE_BYTES, "bytes");
    if (isFolder) return false;
    files.set(clean(name), undefined);
    if (!wanted(clean(name))) return false;
    limit(kept += size, MAX_ARCHIVE_KEPT_BYTES, "bytes in the files to read");
    return true;
  };
  try {
    const magic = new Uint8Array(262);
    {
      using file = Deno.openSync(path);
      file.readSync(magic);
    }
    const start = String.fromCharCode(...magic);
    const gzipped = start.startsWith("\x1f\x8b");
    if (start.startsWith("PK\x03\x04")) {
      limit(Deno.statSync(path).size, MAX_ARCHIVE_BYTES, "bytes");
      const { unzipSync } = await import("fflate/browser");
      const read = unzipSync(readBytes(path, { maxBytes: MAX_ARCHIVE_BYTES }), {
        filter: ({ name, size, originalSize }) =>
          admit(name, Math.max(size, originalSize), name.endsWith("/")),
      });
      for (const [name, bytes] of Object.entries(read)) files.set(clean(name), bytes);
    } else if (gzipped || start.endsWith("ustar")) {
      const { createTarDecoder } = await import("modern-tar");
      const raw = Deno.openSync(path).readable;
      const tar = gzipped ? raw.pipeThrough(new DecompressionStream("gzip")) : raw;
      for await (const { header, body } of tar.pipeThrough(createTarDecoder({ strict: true }))) {
        const keep = admit(header.name, header.size, header.type === "directory");
        if (keep && header.type === "file") {
          files.set(clean(header.name), new Uint8Array(await new Response(body).arrayBuffer()));
        } else await body.cancel();
      }
    } else throw new Error("it is not a tar, tar.gz or zip file. Unpack it first");
  } catch (error) {
    throw fileError(error, "read the archive", path);
  }
  return files;
}
