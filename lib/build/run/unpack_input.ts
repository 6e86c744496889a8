import { basename, dirname, join, resolve } from "@std/path";
import { fileError, readArchive, RpmkitError } from "../../base/mod.ts";
import { filesOf, Tag } from "../../header/mod.ts";
import { decompress, extractPackage, openSource, readPackage } from "../../package/mod.ts";

/** A spec that was taken out of something, and the folder of its sources. */
export interface UnpackedSpec {
  spec: string;
  sources: string;
}

/** The file flag that marks a source package's spec. */
const SPECFILE = 1 << 5;
/** The first bytes of xz, bzip2 and zstd. */
const RECOMPRESSED = ["\xfd7zX", "BZh", "\x28\xb5\x2f\xfd"];

/** Unpacks a source package into a folder. */
export async function unpackSourcePackage(input: string, folder: string): Promise<UnpackedSpec> {
  const reader = await openSource(input);
  try {
    const pkg = await readPackage(reader);
    const files = filesOf(pkg.header);
    const spec = files.find(({ flags }) => flags & SPECFILE) ??
      files.find(({ path }) => path.endsWith(".spec"));
    if (!spec || (pkg.header.has(Tag.SOURCERPM) && !pkg.header.has(Tag.SOURCEPACKAGE))) {
      throw new RpmkitError("It is not a source package", { place: { file: input } });
    }
    await extractPackage(pkg, folder);
    return { spec: join(folder, basename(spec.path)), sources: folder };
  } finally {
    reader.close();
  }
}

/** The archive itself if `readArchive` takes it, or else a plain copy in a folder. */
async function readable(path: string, folder: string): Promise<string> {
  try {
    const start = new Uint8Array(4);
    {
      using file = Deno.openSync(path);
      file.readSync(start);
    }
    if (!RECOMPRESSED.some((magic) => String.fromCharCode(...start).startsWith(magic))) return path;
    const plain = join(folder, basename(path));
    await Deno.writeFile(plain, ReadableStream.from(decompress(Deno.openSync(path).readable)));
    return plain;
  } catch (error) {
    if (error instanceof RpmkitError) error.place ??= { file: path };
    throw fileError(error, "read the archive", path);
  }
}

/** Copies a tarball's `Specfile`, or else its one `*.spec`, into a folder. */
export async function unpackTarballSpec(path: string, folder: string): Promise<UnpackedSpec> {
  const isSpec = (name: string): boolean => /(^|\/)(Specfile|[^./][^/]*\.spec)$/.test(name);
  const files = await readArchive(await readable(path, folder), isSpec);
  const all = [...files.keys()].filter((name) => files.get(name));
  const preferred = all.filter((name) => basename(name) === "Specfile");
  const names = preferred.length > 0 ? preferred : all;
  if (names.length !== 1) {
    const found = names.length > 0 ? `several: ${names.join(", ")}` : "none";
    throw new RpmkitError(`The archive must hold one spec, and has ${found}`, {
      place: { file: path },
    });
  }
  const spec = join(folder, basename(names[0]));
  Deno.writeFileSync(spec, files.get(names[0])!);
  const { mtime } = Deno.statSync(path);
  if (mtime) Deno.utimeSync(spec, mtime, mtime);
  return { spec, sources: dirname(resolve(path)) };
}
