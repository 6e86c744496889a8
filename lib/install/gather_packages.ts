import { describeError, equalBytes, RpmkitError, statIfExists, withPlace } from "../base/mod.ts";
import { Tag } from "../header/mod.ts";
import { expandGlob } from "../macro/mod.ts";
import {
  type ByteReader,
  expandManifests,
  isPackage,
  type Keyring,
  openSource,
  readPackage,
  type RpmPackage,
  verifyPackage,
} from "../package/mod.ts";
import { isUrl } from "../transfer/mod.ts";

/** A package whose digests and signatures were checked. Its reader is closed. */
export interface IncomingPackage {
  pkg: RpmPackage;
  /** A local file that holds it. */
  path: string;
  isSource: boolean;
}

export interface GatherOptions {
  keyring: Keyring;
  digests: boolean;
  signatures: boolean;
  /** Gives the path at which to keep the next download or piped package. */
  spool(): string;
}

/** What {@link gatherPackages} found. */
export interface Gathered {
  packages: IncomingPackage[];
  problems: string[];
  warnings: string[];
}

/** Checks one package. It may be unsigned, or signed by an unknown key, but nothing may be wrong. */
async function admit(
  path: string,
  name: string,
  options: GatherOptions,
  into: Gathered,
): Promise<void> {
  const reader = await openSource(path);
  try {
    const pkg = await readPackage(reader, name, { digest: options.digests });
    const { checks } = await verifyPackage(pkg, options.keyring, options);
    const signed = checks.some(({ kind, status }) => kind === "signature" && status !== "NOTFOUND");
    let warned = false;
    for (const { kind, status, reason, name: check } of checks) {
      if (status === "OK" || (kind === "signature" && status === "NOTFOUND" && !signed)) continue;
      const text = withPlace(`${check}: ${status}${reason ? ` (${reason})` : ""}`, { file: name });
      if (status !== "NOKEY") into.problems.push(text);
      else if (!warned) warned = into.warnings.push(text) > 0;
    }
    const { header } = pkg;
    const isSource = header.has(Tag.SOURCEPACKAGE) || !header.has(Tag.SOURCERPM);
    into.packages.push({ pkg, path, isSource });
  } finally {
    reader.close();
  }
}

/** Reads and checks the packages that paths, globs, URLs, manifests and `-` stand for. */
export async function gatherPackages(inputs: string[], options: GatherOptions): Promise<Gathered> {
  const gathered: Gathered = { packages: [], problems: [], warnings: [] };
  const take = async (input: string, mayBeManifest: boolean): Promise<void> => {
    let reader: ByteReader | undefined;
    try {
      reader = await openSource(input);
      if (mayBeManifest && !input.endsWith(".rpm") && !isPackage(await reader.peek(4))) {
        for (const entry of await expandManifests(reader)) await take(entry, false);
        return;
      }
      let path = input;
      if (input === "-" || isUrl(input) || !Deno.statSync(input).isFile) {
        path = options.spool();
        await Deno.writeFile(path, ReadableStream.from(reader.rest()));
      }
      await admit(path, reader.name, options, gathered);
    } catch (error) {
      const place = error instanceof RpmkitError ? undefined : { file: reader?.name ?? input };
      gathered.problems.push(withPlace(describeError(error), place));
    } finally {
      reader?.close();
    }
  };
  for (const input of inputs) {
    const isGlob = /[*?[]/.test(input) && !isUrl(input) && !statIfExists(input);
    const matches = isGlob ? expandGlob(input) : [];
    for (const one of matches.length > 0 ? matches : [input]) await take(one, true);
  }
  return gathered;
}

/** Opens a checked package again, at its payload, and makes sure that it is still the same. */
export async function withPayload<Result>(
  { pkg, path }: IncomingPackage,
  work: (pkg: RpmPackage) => Promise<Result>,
): Promise<Result> {
  const reader = await openSource(path);
  try {
    const again = await readPackage(reader, pkg.name, { digest: false });
    if (!equalBytes(again.headerBytes, pkg.headerBytes)) {
      throw new RpmkitError("The package changed after it was checked", {
        place: { file: pkg.name },
      });
    }
    return await work(again);
  } finally {
    reader.close();
  }
}
