import { cleanText, holdsNul, MAX_TEXT_BYTES, RpmkitError } from "../base/mod.ts";
import { expandGlob } from "../macro/mod.ts";
import { isUrl } from "../transfer/mod.ts";
import type { ByteReader } from "./byte_reader.ts";
import { openSource } from "./open_source.ts";
import { isPackage } from "./read_package.ts";

/** How deep manifests may name manifests. */
export const MAX_MANIFEST_DEPTH = 16;

/** How many entries a manifest may stand for, with those of the manifests that it names. */
export const MAX_MANIFEST_ENTRIES = 1_000_000;

/** Whether the first line that is no comment is a macro or a tag: a quick test for large batches. */
function opensLikeSpec(bytes: Uint8Array): boolean {
  let at = 0;
  while (bytes[at] === 0x23 || bytes[at] === 0x0a) at = bytes.indexOf(0x0a, at) + 1 || bytes.length;
  return bytes[at] === 0x25 || /^\w+:\s/.test(String.fromCharCode(...bytes.subarray(at, at + 16)));
}

/** A manifest's globs and URLs. Undefined where the bytes are no manifest. */
export function manifestEntries(bytes: Uint8Array, name: string): string[] | undefined {
  if (bytes.length > MAX_TEXT_BYTES || opensLikeSpec(bytes) || holdsNul(bytes)) return;
  const text = cleanText(bytes, name).replace(/(^|[ \t])#.*/gm, "");
  // Markup and spec tags would otherwise give a message for each of their words.
  if (/[^\P{Cc}\s]|^\s*(<|%|\w+:\s)/mu.test(text)) return;
  return text.match(/\S+/g) ?? undefined;
}

function pathsOf(entry: string, env: Record<string, string>): string[] {
  if (isUrl(entry)) return [entry];
  if (entry === "-") return ["./-"];
  const glob = entry.replace(/^~(?=\/)/, () => env.HOME ?? "~");
  const found = /[*?[]/.test(glob) ? expandGlob(glob) : [];
  return found.length > 0 ? found : [glob];
}

/**
 * The paths and URLs of the packages that a manifest stands for. One that ends in `.rpm` is not
 * opened here, and one that cannot be opened is kept, so that reading it reports why.
 */
export async function expandManifests(
  manifest: ByteReader,
  { env = Deno.env.toObject() }: { env?: Record<string, string> } = {},
): Promise<string[]> {
  const packages: string[] = [];
  let seen = 0;

  async function visit(reader: ByteReader, within: string[]): Promise<void> {
    const { name } = reader;
    const refuse = (message: string): never => {
      throw new RpmkitError(message, { place: { file: name } });
    };
    if (within.includes(name)) refuse("The manifest names itself");
    if (within.length >= MAX_MANIFEST_DEPTH) {
      refuse(`Manifests nest more than ${MAX_MANIFEST_DEPTH} deep`);
    }
    const entries = manifestEntries(await reader.read(MAX_TEXT_BYTES + 1), name) ??
      refuse("Not an RPM package or a manifest of packages");
    for (const path of entries.flatMap((entry) => pathsOf(entry, env))) {
      if (++seen > MAX_MANIFEST_ENTRIES) {
        refuse(`The manifest has more than ${MAX_MANIFEST_ENTRIES} entries`);
      }
      const inner = path.endsWith(".rpm")
        ? undefined
        : await openSource(path, { env }).catch(() => undefined);
      try {
        if (!inner || isPackage(await inner.peek(4))) packages.push(path);
        else await visit(inner, [...within, name]);
      } finally {
        inner?.close();
      }
    }
  }

  await visit(manifest, []);
  return packages;
}
