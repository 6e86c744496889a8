import { MAX_TEXT_BYTES, RpmkitError, UsageError } from "../../lib/base/mod.ts";
import { Tag } from "../../lib/header/mod.ts";
import {
  type ByteReader,
  expandManifests,
  isPackage,
  manifestEntries,
  openSource,
  readPackage,
} from "../../lib/package/mod.ts";
import { type Arguments, inputsOf, type Io, type Option } from "../framework/mod.ts";
import type { HeaderSource, Selection } from "./header_source.ts";
import { chosenPackages, specReader } from "./spec_source.ts";
import { fileViewAskedFor } from "./views.ts";

/** The options for package files. */
export const packageOptions: Option[] = [
  { long: "package", short: "p", help: "Take each operand as a package or a manifest" },
  { long: "nomanifest", help: "Take no file as a manifest" },
  { long: "nodigest", help: "Do not check the digest of a package's header" },
  { long: "nosignature", help: "Accepted, as in rpm; checksig checks signatures" },
];

/** Without -p, a text is a manifest only where it names nothing but packages. */
function listsPackages(text: Uint8Array, name: string): boolean {
  return manifestEntries(text, name)?.every((entry) => entry.endsWith(".rpm")) ?? false;
}

/** What a worker thread brings along, in place of what a source would find for itself. */
interface Prepared {
  operands?: string[];
  readSpec?: Awaited<ReturnType<typeof specReader>>;
}

/** Packages, manifests and specs, from files, URLs or standard input, told apart by content. */
export function fileSource(args: Arguments, io: Io, prepared: Prepared = {}): HeaderSource {
  const forced = args.oneOf("package", "specfile");
  const wantsSource = chosenPackages(args) === "srpm";
  const digest = !args.has("nodigest");
  const manifests = !args.has("nomanifest") && forced !== "specfile";
  const fileView = fileViewAskedFor(args);
  let readSpec: ReturnType<typeof specReader> | undefined;
  if (forced === "specfile" && fileView) throw new UsageError(`--${fileView} needs a package`);

  async function selectPackage(reader: ByteReader): Promise<Selection> {
    const { name, header } = await readPackage(reader, reader.name, { digest });
    if (wantsSource && !header.has(Tag.SOURCEPACKAGE)) {
      const source = header.string(Tag.SOURCERPM);
      throw new RpmkitError(`Not a source package. Query ${source}`, { place: { file: name } });
    }
    return { name, headers: [header] };
  }

  async function selectAny(reader: ByteReader): Promise<Selection | HeaderSource> {
    const { name } = reader;
    const refuse = (message: string): never => {
      throw new RpmkitError(message, { place: { file: name } });
    };
    if (isPackage(await reader.peek(4))) {
      return forced === "specfile" ? refuse("A package, not a spec") : await selectPackage(reader);
    }
    if (forced !== "specfile" && name.endsWith(".rpm") || forced === "package" && !manifests) {
      return await selectPackage(reader);
    }
    const text = await reader.peek(MAX_TEXT_BYTES + 1);
    if (forced === "package" || manifests && listsPackages(text, name)) {
      return { operands: await expandManifests(reader), select: opening(selectPackage) };
    }
    if (text.length > MAX_TEXT_BYTES) {
      refuse(`The file is over the limit of ${MAX_TEXT_BYTES / 2 ** 20} MiB`);
    }
    if (fileView) refuse(`--${fileView} needs a package, and this is none. Build a spec first`);
    return (prepared.readSpec ?? await (readSpec ??= specReader(args, io)))(text, name);
  }

  return {
    operands: prepared.operands ??
      inputsOf(args.operands, forced === "package" ? "package" : "spec or package"),
    select: opening(selectAny),
  };
}

/** Opens an operand for some work, and closes it after. */
function opening<Result>(
  work: (reader: ByteReader) => Promise<Result>,
): (operand: string) => Promise<Result> {
  return async (operand) => {
    const reader = await openSource(operand);
    try {
      return await work(reader);
    } finally {
      reader.close();
    }
  };
}
