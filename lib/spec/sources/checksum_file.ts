import { fileError, readText, RpmkitError, statIfExists } from "../../base/mod.ts";
import { isPlainFileName, type SourceFile } from "./source_file.ts";

/** One line of Fedora's `sources` file. */
export interface SourceChecksum {
  name: string;
  /** In capitals, such as `SHA512`. */
  algorithm: string;
  digest: string;
}

const DIGITS: Record<string, number> = { MD5: 32, SHA1: 40, SHA256: 64, SHA384: 96, SHA512: 128 };

/** Reads `SHA512 (NAME) = DIGEST` lines, and the older `DIGEST  NAME`. */
export function parseChecksums(text: string, file: string): SourceChecksum[] {
  return text.split("\n").flatMap((raw, index) => {
    const line = raw.trim();
    if (line === "") return [];
    const match = /^(?<tag>\w+) \((?<name>.+)\) = (?<digest>[\da-f]+)$/i.exec(line) ??
      /^(?<digest>[\da-f]+) [ *]?(?<name>.+)$/i.exec(line);
    const { tag, name = "", digest = "" } = match?.groups ?? {};
    const algorithm = tag?.toUpperCase() ??
      Object.keys(DIGITS).find((it) => DIGITS[it] === digest.length) ?? "";
    if (DIGITS[algorithm] !== digest.length || !isPlainFileName(name)) {
      throw new RpmkitError('Expected "SHA512 (NAME) = DIGEST", with no folder in the name', {
        place: { file, line: index + 1 },
      });
    }
    return [{ name, algorithm, digest: digest.toLowerCase() }];
  });
}

/** The checksums in a file, or undefined where there is no such file. */
export function readChecksums(path: string): SourceChecksum[] | undefined {
  return statIfExists(path) && parseChecksums(readText(path), path);
}

/** The text of a `sources` file. */
export function formatChecksums(checksums: SourceChecksum[]): string {
  return checksums.map((it) => `${it.algorithm} (${it.name}) = ${it.digest}\n`).join("");
}

async function digestOf(path: string, algorithm: string): Promise<string> {
  const hash = (await import("node:crypto")).createHash(algorithm.toLowerCase());
  try {
    if (!Deno.statSync(path).isFile) throw new Error("Not a regular file");
    for await (const chunk of (await Deno.open(path)).readable) hash.update(chunk);
  } catch (error) {
    throw fileError(error, "read it", path);
  }
  return hash.digest("hex");
}

/** Throws unless the file at `path` has the checksum. */
export async function verifyChecksum(path: string, wanted: SourceChecksum): Promise<void> {
  const digest = await digestOf(path, wanted.algorithm);
  if (digest === wanted.digest) return;
  throw new RpmkitError(
    `Wrong ${wanted.algorithm} checksum: expected ${wanted.digest}, found ${digest}`,
    { place: { file: wanted.name } },
  );
}

/**
 * New checksums for the `chosen` sources that have a URL or are listed already. Other old entries
 * stay while the spec still `names` them.
 */
export async function updateChecksums(
  old: SourceChecksum[],
  chosen: SourceFile[],
  names: string[],
  folder: string,
): Promise<SourceChecksum[]> {
  const checksums: SourceChecksum[] = [];
  for (const name of new Set(names)) {
    const file = chosen.find((it) => it.name === name);
    const listed = old.find((it) => it.name === name);
    const path = `${folder}/${name}`;
    if (file && (file.url ? listed || file.kind === "source" : listed && statIfExists(path))) {
      checksums.push({ name, algorithm: "SHA512", digest: await digestOf(path, "SHA512") });
    } else if (listed) checksums.push(listed);
  }
  return checksums;
}
