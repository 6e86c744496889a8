import type { Dependency, DependencyKind } from "../requirement/mod.ts";
import { dependencyTags } from "./dependency_tags.ts";
import { Tag, tagInfo, type TagType } from "./tag.ts";

/** One element of a tag's data. A number too large to be exact is a bigint. */
export type Value = string | number | bigint | Uint8Array;

/** A tag's data. A scalar, a blob too, is a list of one; an i18nstring has one for each language. */
export interface Entry {
  type: TagType;
  values: readonly Value[];
}

/** What {@link Header.set} takes. */
export type HeaderValue = Value | readonly string[] | readonly (number | bigint)[];

/** Entries that are decoded when first read, such as those of a binary header. */
export interface EntrySource {
  tags(): Iterable<number>;
  entry(tag: number): Entry | undefined;
}

function listOf(value: HeaderValue): Value[] {
  return Array.isArray(value) ? value.slice() : [value as Value];
}

/**
 * A package's tags and their data, whether from a spec, a package file or a database. It holds
 * what is stored; `readTag` adds the computed tags.
 */
export class Header {
  /** Undefined stands for a tag that the source lacks, or that was deleted. */
  #entries = new Map<number, Entry | Error | undefined>();
  #source?: EntrySource;
  #unknownTranslations: readonly { tag: number; language: string; error: Error }[] = [];

  constructor(source?: EntrySource) {
    this.#source = source;
  }

  /** A tag's data. It throws where the tag is unknown. */
  get(tag: number): Entry | undefined {
    if (this.#source && !this.#entries.has(tag)) this.#entries.set(tag, this.#source.entry(tag));
    const entry = this.#entries.get(tag);
    if (entry instanceof Error) throw entry;
    return entry;
  }

  has(tag: number): boolean {
    return this.get(tag) !== undefined;
  }

  /** Replaces a tag's data. An empty list deletes the tag. The type defaults to the table's. */
  set(tag: number, value: HeaderValue, type: TagType | undefined = tagInfo(tag)?.type): this {
    if (!type) throw new TypeError(`Tag ${tag} is not in the table, so it needs a type`);
    const values = listOf(value);
    this.#entries.set(tag, values.length > 0 ? { type, values } : undefined);
    return this;
  }

  /** Adds to the end of a list. An unknown tag stays unknown. */
  append(tag: number, value: HeaderValue): this {
    if (this.isUnknown(tag)) return this;
    const entry = this.get(tag);
    if (!entry) return this.set(tag, value);
    this.#entries.set(tag, { type: entry.type, values: entry.values.concat(listOf(value)) });
    return this;
  }

  /** Sets an i18nstring's text in one language, where `C` is the untranslated text. */
  setTranslation(tag: number, language: string, text: string): this {
    if (!this.has(Tag.HEADERI18NTABLE)) this.set(Tag.HEADERI18NTABLE, "C");
    if (!this.strings(Tag.HEADERI18NTABLE).includes(language)) {
      this.append(Tag.HEADERI18NTABLE, language);
    }
    if (this.isUnknown(tag)) return this;
    const at = this.strings(Tag.HEADERI18NTABLE).indexOf(language);
    const texts = [...this.strings(tag)];
    while (texts.length < at) texts.push("");
    texts[at] = text;
    return this.set(tag, texts, "i18nstring");
  }

  /** An i18nstring's text in exactly one language, if it has one. It throws where that is unknown. */
  translation(tag: number, language: string): string | undefined {
    const unknown = this.#unknownTranslations.find((t) => t.tag === tag && t.language === language);
    if (unknown) throw unknown.error;
    return this.strings(tag)[this.strings(Tag.HEADERI18NTABLE).indexOf(language)] || undefined;
  }

  /** Marks one translation as not computed. The other languages still answer. */
  setUnknownTranslation(tag: number, language: string, error: Error): this {
    this.#unknownTranslations = [...this.#unknownTranslations, { tag, language, error }];
    return this;
  }

  /** Marks a tag whose value could not be computed. Reading it throws `error`. */
  setUnknown(tag: number, error: Error): this {
    this.#entries.set(tag, error);
    return this;
  }

  isUnknown(tag: number): boolean {
    return this.#entries.get(tag) instanceof Error;
  }

  delete(tag: number): this {
    this.#entries.set(tag, undefined);
    return this;
  }

  /** Takes a tag from another header as it is there: set, absent or unknown. */
  copyFrom(other: Header, tag: number): this {
    this.#entries.set(tag, other.#entries.get(tag) ?? other.get(tag));
    return this;
  }

  /** An independent copy. */
  clone(): Header {
    const copy = new Header(this.#source);
    copy.#entries = new Map(this.#entries);
    copy.#unknownTranslations = this.#unknownTranslations;
    return copy;
  }

  /** The stored tags, unknown ones too, in rising order. */
  tags(): number[] {
    const tags = new Set(this.#source?.tags());
    for (const [tag, entry] of this.#entries) {
      if (entry) tags.add(tag);
      else tags.delete(tag);
    }
    return [...tags].sort((a, b) => a - b);
  }

  /** The first string: for an i18nstring, the untranslated one. */
  string(tag: number): string | undefined {
    return this.strings(tag)[0];
  }

  /** The strings, or none where the tag is absent or of another type. */
  strings(tag: number): readonly string[] {
    const values = this.get(tag)?.values ?? [];
    return typeof values[0] === "string" ? values as string[] : [];
  }

  number(tag: number): number | undefined {
    return this.numbers(tag)[0];
  }

  /** The numbers, rounded beyond 2^53. {@link get} has them exactly. */
  numbers(tag: number): readonly number[] {
    const entry = this.get(tag);
    if (entry?.type === "int64") return entry.values.map(Number);
    return typeof entry?.values[0] === "number" ? entry.values as number[] : [];
  }

  bytes(tag: number): Uint8Array | undefined {
    const value = this.get(tag)?.values[0];
    return value instanceof Uint8Array ? value : undefined;
  }

  dependencies(kind: DependencyKind): Dependency[] {
    const tags = dependencyTags(kind);
    const names = this.strings(tags.name);
    const flags = this.numbers(tags.flags);
    const versions = this.strings(tags.version);
    return names.map((name, i) => ({ name, flags: flags[i] ?? 0, version: versions[i] ?? "" }));
  }

  /** Replaces a list of dependencies, in the order given. */
  setDependencies(kind: DependencyKind, dependencies: readonly Dependency[]): this {
    const tags = dependencyTags(kind);
    return this.set(tags.name, dependencies.map(({ name }) => name))
      .set(tags.flags, dependencies.map(({ flags }) => flags))
      .set(tags.version, dependencies.map(({ version }) => version));
  }
}
