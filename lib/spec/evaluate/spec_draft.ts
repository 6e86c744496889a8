import { RpmkitError } from "../../base/mod.ts";
import { Tag } from "../../header/mod.ts";
import { hasUnknown, isSpace, type MacroContext, maskUnknown } from "../../macro/mod.ts";
import { type Dependency, type DependencyKind, Sense } from "../../requirement/mod.ts";
import type { SpecText } from "../text/mod.ts";
import type { SpecFiles, SpecOrigin, SpecSection, SpecSource, SpecTag } from "./evaluated_spec.ts";

/** A dependency; a trigger's condition also has the index of its script. */
export type DraftDependency = Dependency & { index?: number };

/** A tag's value. Any string in it may hold an unknown marker, whatever the tag's type. */
export type DraftValue = string | number | (string | number)[];

/** What is known of a header so far. */
export class PackageDraft {
  readonly values: Map<number, DraftValue> = new Map();
  readonly translations: { tag: number; language: string; text: string }[] = [];
  readonly dependencies: Map<DependencyKind, DraftDependency[]> = new Map();
  readonly files: SpecFiles[] = [];
  /** The marker of text that could have set any tag. */
  opaque?: string;

  constructor(
    readonly index: number,
    readonly line: number,
    /** The marker that its being declared depends on. */
    public unknown?: string,
  ) {}

  get name(): string {
    return this.text(Tag.NAME) ?? "";
  }

  text(tag: number): string | undefined {
    return this.values.get(tag)?.toString();
  }

  append(tag: number, items: (string | number)[]): void {
    const list = this.values.get(tag);
    if (!Array.isArray(list)) this.values.set(tag, items);
    else for (const item of items) list.push(item);
  }

  depend(kind: DependencyKind, dependency: DraftDependency): void {
    const list = this.dependencies.get(kind);
    if (list) list.push(dependency);
    else this.dependencies.set(kind, [dependency]);
  }

  /** Requires a feature of rpm itself, as `rpmlib(NAME) <= VERSION`. */
  needFeature(feature: string, version: string, unknown?: string): void {
    const name = unknown ?? `rpmlib(${feature})`;
    this.depend("requires", { name, flags: Sense.RPMLIB | Sense.LESS | Sense.EQUAL, version });
  }
}

/** What one pass over a spec has gathered. */
export class SpecDraft {
  readonly main: PackageDraft = new PackageDraft(0, 1);
  readonly packages: PackageDraft[] = [this.main];
  /** The tags that only the source package has. */
  readonly source: PackageDraft = new PackageDraft(0, 1);
  readonly sources: SpecSource[] = [];
  readonly sections: SpecSection[] = [];
  readonly tags: SpecTag[] = [];
  /** The highest number given so far, or a marker once that is unknown. */
  readonly highest: Record<SpecSource["kind"], number | string> = { source: -1, patch: -1 };
  /** Set by the main package's BuildArch, when the spec must be read again for that target. */
  restartFor?: string;
  /** The marker of text that could have opened any section. */
  opaque?: string;
  /** The first source or patch with each number. */
  readonly numbered: Record<SpecSource["kind"], Map<number, SpecSource>> = {
    source: new Map(),
    patch: new Map(),
  };
  /** The first package with each name, among the first `#indexed` packages. */
  readonly #byName = new Map<string, PackageDraft>();
  #indexed = 0;

  constructor(
    readonly text: SpecText,
    readonly macros: MacroContext,
    /** Whether this is the pass that BuildArch asked for. */
    readonly restarted: boolean,
  ) {}

  /** An error at `origin`, or at the line being read. */
  error(message: string, origin?: Pick<SpecOrigin, "line">): RpmkitError {
    const place = origin ? { file: this.text.name, line: origin.line } : this.macros.place;
    return new RpmkitError(maskUnknown(message), { place });
  }

  warn(message: string, origin?: Pick<SpecOrigin, "line">): void {
    this.macros.report("warning", message, origin && { file: this.text.name, line: origin.line });
  }

  /** The first package with exactly this name. */
  packageNamed(name: string): PackageDraft | undefined {
    while (this.#indexed < this.packages.length) {
      const draft = this.packages[this.#indexed++];
      if (!this.#byName.has(draft.name)) this.#byName.set(draft.name, draft);
    }
    return this.#byName.get(name);
  }

  /** To be called when a declared package's name changes. */
  renamed(): void {
    this.#byName.clear();
    this.#indexed = 0;
  }

  /** The packages that a name could mean: exactly one, unless names are unknown. */
  findPackages(name: string): PackageDraft[] {
    const exact = this.packageNamed(name);
    if (exact) return [exact];
    const found = this.packages.filter((draft) => hasUnknown(name) || hasUnknown(draft.name));
    if (found.length > 0 || this.opaque !== undefined) return found;
    throw this.error(`Package ${name} does not exist. Declare it with %package first`);
  }
}

/** The part of a value that holds an unknown marker, if any does. */
export function unknownIn(value: DraftValue | undefined): string | undefined {
  if (Array.isArray(value)) return value.find(unknownIn) as string | undefined;
  return typeof value === "string" && hasUnknown(value) ? value : undefined;
}

/** Drops ASCII white space from the end; `trimEnd` would take no-break spaces too. */
export function trimEnd(text: string): string {
  let end = text.length;
  while (end > 0 && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(0, end);
}

/** Drops ASCII white space from the start. */
export function trimStart(text: string): string {
  let start = 0;
  while (start < text.length && isSpace(text.charCodeAt(start))) start++;
  return text.slice(start);
}
