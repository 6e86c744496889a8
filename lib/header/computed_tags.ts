import { decodeBytes } from "../base/mod.ts";
import { type DependencyKind, formatDependency, formatEvr } from "../requirement/mod.ts";
import { dependencyTags } from "./dependency_tags.ts";
import { fileDependencies, fileKinds, installedPaths } from "./file_tags.ts";
import { filePaths, filesOf, originalFilePaths } from "./files.ts";
import { fromBase64 } from "./format/armor.ts";
import { triggerType } from "./format/flag_names.ts";
import type { Entry, Header, Value } from "./header.ts";
import { openPgpSignatures } from "./openpgp_tag.ts";
import { Tag, tagInfo, type TagName } from "./tag.ts";

/** What a query depends on besides the header. */
export interface QueryOptions {
  /** The wanted translations, best first, such as `de_DE.UTF-8`. */
  languages?: readonly string[];
  /** Whether the VERBOSE tag is present. */
  verbose?: boolean;
  /** Expands macros, for `:expand`. */
  expand?: (text: string) => string;
}

/** Computes a tag's values. Undefined, or none, means that the tag is absent. */
type Compute = (header: Header, options: QueryOptions) => readonly Value[] | undefined;

function evr(header: Header, withEpoch: boolean): string {
  return formatEvr({
    epoch: withEpoch ? header.number(Tag.EPOCH)?.toString() : undefined,
    version: header.string(Tag.VERSION) ?? "",
    release: header.string(Tag.RELEASE),
  });
}

function label(parts: { epoch?: boolean; arch?: boolean }): Compute {
  return (header) => {
    const arch = parts.arch ? header.string(Tag.ARCH) : undefined;
    const name = header.string(Tag.NAME);
    return [`${name ? `${name}-` : ""}${evr(header, !!parts.epoch)}${arch ? `.${arch}` : ""}`];
  };
}

function archSuffix(header: Header): string[] {
  if (!header.has(Tag.SOURCEPACKAGE)) return header.strings(Tag.ARCH).map((arch) => `.${arch}`);
  return [header.has(Tag.NOSOURCE) || header.has(Tag.NOPATCH) ? ".nosrc" : ".src"];
}

function dependencyLines(kind: DependencyKind): Compute {
  return (header) => header.dependencies(kind).map(formatDependency);
}

/** A 64-bit tag, or the 32-bit one that small packages have in its place. */
function wide(long: TagName, short: TagName): Compute {
  return (header) => (header.get(Tag[long]) ?? header.get(Tag[short]))?.values;
}

/** For each trigger script, its conditions or the event that they share. */
function triggers(prefix: "" | "FILE" | "TRANSFILE", part: "conditions" | "type"): Compute {
  return (header) => {
    const kind = `${prefix.toLowerCase()}trigger` as DependencyKind;
    if (!header.has(dependencyTags(kind).name)) return;
    const scriptOf = header.numbers(Tag[`${prefix}TRIGGERINDEX`]);
    const byScript = Map.groupBy(header.dependencies(kind), (_, i) => scriptOf[i]);
    return header.strings(Tag[`${prefix}TRIGGERSCRIPTS`]).map((_, script) => {
      const conditions = byScript.get(script) ?? [];
      if (part === "type") return triggerType(conditions[0]?.flags ?? 0);
      return conditions.map(formatDependency).join(", ");
    });
  };
}

/** The tags that are worked out from others. A row wins over a stored tag of the same name. */
const COMPUTED: Partial<Record<string, Compute>> = {
  NVR: label({}),
  NVRA: label({ arch: true }),
  NEVR: label({ epoch: true }),
  NEVRA: label({ epoch: true, arch: true }),
  EVR: (header) => [evr(header, true)],
  EPOCHNUM: (header) => [header.number(Tag.EPOCH) ?? 0],
  ARCHSUFFIX: archSuffix,
  DBINSTANCE: (header) => [header.number(Tag.DBINSTANCE) ?? 0],
  HEADERCOLOR: (header) => [header.numbers(Tag.FILECOLORS).reduce((all, one) => all | one, 0) & 15],
  VERBOSE: (_, { verbose }) => verbose ? [1] : undefined,
  LONGSIZE: wide("LONGSIZE", "SIZE"),
  LONGFILESIZES: wide("LONGFILESIZES", "FILESIZES"),
  LONGARCHIVESIZE: wide("LONGARCHIVESIZE", "ARCHIVESIZE"),
  LONGSIGSIZE: wide("LONGSIGSIZE", "SIGSIZE"),
  OPENPGP: openPgpSignatures,
  RPMFORMAT: (
    header,
  ) => [header.number(Tag.RPMFORMAT) ?? (header.has(Tag.HEADERIMMUTABLE) ? 4 : 3)],
  FILENAMES: filePaths,
  ORIGFILENAMES: originalFilePaths,
  INSTFILENAMES: installedPaths,
  FILENLINKS: (header) => filesOf(header).map(({ nlink }) => nlink),
  FILECLASS: (header) => fileKinds(header, "class"),
  FILEMIMES: (header) => fileKinds(header, "mime"),
  FILEPROVIDE: (header) => fileDependencies(header, "provides"),
  FILEREQUIRE: (header) => fileDependencies(header, "requires"),
  PROVIDENEVRS: dependencyLines("provides"),
  REQUIRENEVRS: dependencyLines("requires"),
  CONFLICTNEVRS: dependencyLines("conflicts"),
  OBSOLETENEVRS: dependencyLines("obsoletes"),
  RECOMMENDNEVRS: dependencyLines("recommends"),
  SUGGESTNEVRS: dependencyLines("suggests"),
  SUPPLEMENTNEVRS: dependencyLines("supplements"),
  ENHANCENEVRS: dependencyLines("enhances"),
  TRIGGERCONDS: triggers("", "conditions"),
  TRIGGERTYPE: triggers("", "type"),
  FILETRIGGERCONDS: triggers("FILE", "conditions"),
  FILETRIGGERTYPE: triggers("FILE", "type"),
  TRANSFILETRIGGERCONDS: triggers("TRANSFILE", "conditions"),
  TRANSFILETRIGGERTYPE: triggers("TRANSFILE", "type"),
  SYSUSERS: (header) =>
    header.dependencies("provides")
      .filter(({ name, version }) => /^(user|group|groupmember)\(/.test(name) && version)
      .flatMap(({ version }) => fromBase64(version) ?? [])
      .map((bytes) => decodeBytes(bytes).replace(/\0+$/, "")),
} satisfies Partial<Record<TagName, Compute>>;

/** The text for the first wanted language that has one, tried from `de_DE.UTF-8` down to `de`. */
function translation(
  header: Header,
  tag: number,
  languages: readonly string[],
): string | undefined {
  for (const language of languages) {
    for (const detail of [/$/, /@.*/, /[.@].*/, /[_.@].*/]) {
      const text = header.translation(tag, language.replace(detail, ""));
      if (text) return text;
    }
  }
}

/** A tag as a query sees it: computed or stored, and in one language. */
export function readTag(
  header: Header,
  tag: number,
  options: QueryOptions = {},
): Entry | undefined {
  const info = tagInfo(tag);
  const compute = info && COMPUTED[info.name];
  if (compute) {
    const values = compute(header, options);
    return values?.length ? { type: info.type, values } : undefined;
  }
  const entry = header.get(tag);
  if (entry?.type !== "i18nstring") return entry;
  return {
    type: entry.type,
    values: [translation(header, tag, options.languages ?? []) ?? entry.values[0]],
  };
}
