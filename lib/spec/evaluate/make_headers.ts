import { dependencyTags, Header, Tag, tagLabel, type TagName } from "../../header/mod.ts";
import { type DependencyKind, Sense } from "../../requirement/mod.ts";
import type { SpecPackage } from "./evaluated_spec.ts";
import {
  type DraftDependency,
  type DraftValue,
  PackageDraft,
  type SpecDraft,
  unknownIn,
} from "./spec_draft.ts";

/** What a subpackage takes from the main package, unless it has its own. */
const INHERITED: TagName[] = [
  "EPOCH",
  "VERSION",
  "RELEASE",
  "LICENSE",
  "PACKAGER",
  "DISTRIBUTION",
  "DISTURL",
  "VENDOR",
  "URL",
  "VCS",
  "CHANGELOGTIME",
  "CHANGELOGNAME",
  "CHANGELOGTEXT",
  "PREFIXES",
  "DISTTAG",
  "BUGURL",
  "GROUP",
  "MODULARITYLABEL",
  "TRANSLATIONURL",
  "UPSTREAMRELEASES",
];
/** What the source package takes from the main package, beyond that. */
const DESCRIBING: TagName[] = ["NAME", "SUMMARY", "DESCRIPTION", "OS", "ARCH"];
/** The tags that any line of a preamble could add to. */
const SOURCE_LISTS: TagName[] = [
  "SOURCE",
  "PATCH",
  "NOSOURCE",
  "NOPATCH",
  "EXCLUDEARCH",
  "EXCLUSIVEARCH",
  "EXCLUDEOS",
  "EXCLUSIVEOS",
];
const KINDS: DependencyKind[] = [
  "requires",
  "conflicts",
  "provides",
  "obsoletes",
  "recommends",
  "suggests",
  "supplements",
  "enhances",
  "order",
];

function compare(a: DraftDependency, b: DraftDependency): number {
  if (a.name !== b.name) return a.name < b.name ? -1 : 1;
  if (a.version !== b.version) return a.version < b.version ? -1 : 1;
  return a.flags - b.flags || (a.index ?? 0) - (b.index ?? 0);
}

function toHeader({ macros }: SpecDraft, from: PackageDraft): Header {
  const header = new Header();
  const setUnknown = (tag: number, marker: string, what = tagLabel(tag)) =>
    header.setUnknown(tag, macros.explainUnknown(marker, what));
  for (const [tag, value] of from.values) {
    const marker = unknownIn(value);
    if (marker === undefined) header.set(tag, value as string[]);
    else setUnknown(tag, marker);
  }
  for (const { tag, language, text } of from.translations) {
    if (unknownIn([language, unknownIn(from.values.get(tag)) ?? ""])) continue;
    const marker = unknownIn(text);
    if (marker === undefined) header.setTranslation(tag, language, text);
    else {
      const error = macros.explainUnknown(marker, `${tagLabel(tag)}(${language})`);
      header.setUnknownTranslation(tag, language, error);
    }
  }
  for (const [kind, all] of from.dependencies) {
    const { name, flags, version } = dependencyTags(kind);
    const index = kind.endsWith("trigger") ? [Tag[`${kind.toUpperCase()}INDEX` as TagName]] : [];
    const doubt = all.find(({ name, version }) => unknownIn(name) ?? unknownIn(version));
    if (doubt) {
      for (const tag of [name, flags, version, ...index]) {
        setUnknown(tag, doubt.name + doubt.version);
      }
      continue;
    }
    // The source package provides its packages in the order they are declared.
    const list = kind === "provides" && from.values.has(Tag.SOURCEPACKAGE)
      ? all
      : all.sort(compare).filter((it, at) => at === 0 || compare(it, all[at - 1]) !== 0);
    header.setDependencies(kind, list);
    for (const tag of index) header.set(tag, list.map(({ index }) => index ?? 0));
  }
  return header;
}

function inherit(target: PackageDraft, from: PackageDraft, names: TagName[]): void {
  for (const name of names) {
    const tag = Tag[name];
    const value = from.values.get(tag);
    if (value !== undefined && !target.values.has(tag)) target.values.set(tag, value);
  }
}

/** Text that could have held any tag leaves in doubt the lists, and the tags not otherwise set. */
function applyOpaque(target: PackageDraft, kinds: DependencyKind[], unset: TagName[]): void {
  const { opaque } = target;
  if (opaque === undefined) return;
  for (const kind of kinds) target.depend(kind, { name: opaque, flags: 0, version: "" });
  for (const name of unset) if (!target.values.has(Tag[name])) target.values.set(Tag[name], opaque);
}

function selfProvide(target: PackageDraft, suffix = ""): DraftDependency {
  const epoch = target.text(Tag.EPOCH);
  const version = `${target.text(Tag.VERSION)}-${target.text(Tag.RELEASE)}`;
  return {
    name: target.name + suffix,
    flags: Sense.EQUAL,
    version: epoch === undefined ? version : `${epoch}:${version}`,
  };
}

function filesDoubt(draft: SpecDraft, { files }: PackageDraft): string | undefined {
  if (files.some(({ section }) => section.unknown === undefined)) return undefined;
  return files[0]?.section.unknown ?? draft.opaque;
}

function completePackages(draft: SpecDraft): void {
  const { main, macros } = draft;
  const [arch, os, isa, platform, optflags] = [
    "_target_cpu",
    "_target_os",
    "_isa",
    "_target_platform",
    "optflags",
  ]
    .map((name) => macros.expand(`%{?${name}}`));
  const unset = INHERITED.filter((name) => draft.opaque || !name.startsWith("CHANGELOG"))
    .concat("SUMMARY", "ARCH");
  for (const target of draft.packages) {
    const { values } = target;
    applyOpaque(target, KINDS, unset);
    if (draft.opaque) applyOpaque(target, [], scriptTags());
    if (target !== main) inherit(target, main, INHERITED);
    const defaults: [number, DraftValue][] = [[Tag.GROUP, "Unspecified"], [Tag.ARCH, arch]];
    for (const [tag, value] of defaults) if (!values.has(tag)) values.set(tag, value);
    values.set(Tag.OS, os).set(Tag.PLATFORM, platform).set(Tag.OPTFLAGS, optflags);
    for (const tag of [Tag.SUMMARY, Tag.LICENSE, Tag.DESCRIPTION]) {
      if (values.has(tag) || target.unknown !== undefined) continue;
      if (draft.opaque) values.set(tag, draft.opaque);
      else {draft.warn(
          `Package ${target.name} has no ${tagLabel(tag)}, so it cannot be built`,
          target,
        );}
    }
    target.depend("provides", selfProvide(target));
    const own = target.text(Tag.ARCH);
    if (own !== "noarch" && isa !== "") {
      target.depend("provides", selfProvide(target, unknownIn(own) ?? isa));
    }
  }
}

function scriptTags(): TagName[] {
  return (Object.keys(Tag) as TagName[])
    .filter((name) => /^(PRE|POST)(IN|UN|TRANS|UNTRANS)|^VERIFYSCRIPT|TRIGGER/.test(name));
}

function completeSource(draft: SpecDraft): void {
  const { main, source } = draft;
  inherit(source, main, [...INHERITED.filter((name) => name !== "PREFIXES"), ...DESCRIBING]);
  for (const translation of main.translations) source.translations.push(translation);
  source.values.set(Tag.SOURCEPACKAGE, 1);
  for (const { kind, fileName, unknown } of draft.sources) {
    source.append(kind === "source" ? Tag.SOURCE : Tag.PATCH, [unknown ?? fileName]);
  }
  if (source.opaque) {
    for (const name of SOURCE_LISTS) {
      source.values.set(Tag[name], source.opaque);
    }
  }
  applyOpaque(source, ["requires", "conflicts"], ["BUILDARCHS"]);
  for (const target of draft.packages) {
    const doubt = filesDoubt(draft, target);
    if (target.files.length > 0 || doubt) source.depend("provides", selfProvide(target, doubt));
  }
  const partial = [Tag.NOSOURCE, Tag.NOPATCH].flatMap((tag) => source.values.get(tag) ?? []);
  const suffix = unknownIn(partial) ?? (partial.length > 0 ? "nosrc" : "src");
  const file = `${main.name}-${main.text(Tag.VERSION)}-${main.text(Tag.RELEASE)}.${suffix}.rpm`;
  for (const { values } of draft.packages) values.set(Tag.SOURCERPM, file);
}

/**
 * A package whose header is made on demand: each repeats the changelog, and many queries read none.
 * It is a class because a getter in an object literal keeps the whole draft from being freed young.
 */
class LazyPackage implements SpecPackage {
  readonly name: string;
  readonly line: number;
  readonly files: SpecPackage["files"];
  readonly unknown: SpecPackage["unknown"];
  readonly filesUnknown: SpecPackage["filesUnknown"];
  readonly #draft: SpecDraft;
  readonly #target: PackageDraft;
  #header?: Header;

  constructor(draft: SpecDraft, target: PackageDraft) {
    const explain = (marker: string | undefined, what: string) =>
      marker === undefined ? undefined : draft.macros.explainUnknown(marker, what);
    this.name = target.name;
    this.line = target.line;
    this.files = target.files;
    this.unknown = explain(target.unknown ?? draft.opaque, "the list of packages");
    this.filesUnknown = explain(filesDoubt(draft, target), "the list of built packages");
    this.#draft = draft;
    this.#target = target;
  }

  get header(): Header {
    return this.#header ??= toHeader(this.#draft, this.#target);
  }
}

/** Adds what rpm implies to the drafts of a spec that has been read, and makes their headers. */
export function makeHeaders(draft: SpecDraft): { source: Header; packages: SpecPackage[] } {
  completePackages(draft);
  completeSource(draft);
  return {
    source: toHeader(draft, draft.source),
    packages: draft.packages.map((target) => new LazyPackage(draft, target)),
  };
}
