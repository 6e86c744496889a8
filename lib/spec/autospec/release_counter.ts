import { type Diagnostic, RpmkitError } from "../../base/mod.ts";
import { Tag } from "../../header/mod.ts";
import { hasUnknown, type MacroContext } from "../../macro/mod.ts";
import type { EvaluatedSpec } from "../evaluate/mod.ts";
import { SpecText } from "../text/mod.ts";
import { parseCommitMessage } from "./commit_message.ts";
import type { Blob, Commit } from "./git_history.ts";

/** Evaluates a spec with no regard to git. */
export type Evaluate = (text: SpecText, macros: MacroContext) => Promise<EvaluatedSpec>;

type Flags = ReadonlyMap<string, string>;

/** What one revision of the spec says: `[EPOCH:]VERSION`, and the flags of `%autorelease`. */
interface Revision {
  version: string;
  flags: Flags;
}

/** The release, without `%dist`, of a version's commit number `count`. */
export function formatRelease(count: number, flags: Flags): string {
  const base = flags.get("b") ?? "1";
  if (!hasUnknown(base) && !/^\d{1,15}$/.test(base)) {
    throw new RpmkitError(`%autorelease -b takes a number, not "${base}"`);
  }
  const number = hasUnknown(base) ? base : `${count + Number(base) - 1}`;
  return [flags.has("p") && "0", number, flags.get("e"), flags.get("s")].filter(Boolean).join(".");
}

/** Defines `%autorelease` for a version's commit number `count`. */
export function defineAutorelease(
  macros: MacroContext,
  count: number,
  onCall?: (flags: Flags) => void,
): void {
  macros.defineNative("autorelease", ({ context, options }) => {
    onCall?.(options);
    return formatRelease(count, options) + (options.has("n") ? "" : context.expand("%{?dist}"));
  }, { options: "e:s:pb:n", origin: { file: "<git>" } });
}

/** Numbers the commits of each version. It evaluates only the revisions that an answer needs. */
export class ReleaseCounter {
  readonly warnings: Diagnostic[] = [];
  readonly #revisions = new Map<Blob, Revision | undefined>();
  readonly #counts = new Map<Commit, number>();

  constructor(readonly file: string, readonly macros: MacroContext, readonly evaluate: Evaluate) {}

  warn(message: string): void {
    if (this.warnings.some((it) => it.message === message)) return;
    this.warnings.push({ level: "warning", message, place: { file: this.file } });
  }

  async #read(spec: Blob): Promise<Revision> {
    const { text } = SpecText.fromBytes(spec, this.file);
    // The preamble alone is quicker, and old build scripts often hold syntax that rpm has dropped.
    const end = text.search(/^%(description|package|prep)\b/m);
    const preamble = end < 0 ? text : `${text.slice(0, end)}%description\n`;
    if (/^\s*%include\b|%\{load:/m.test(preamble)) {
      this.warn("Included files are read from the working tree, also for earlier commits");
    }
    const attempt = async (text: string): Promise<Revision> => {
      let flags: Flags = new Map();
      const layer = this.macros.layer();
      defineAutorelease(layer, 1, (given) => flags = new Map(given));
      layer.set("autochangelog", "");
      const { source } = await this.evaluate(SpecText.fromString(text, this.file), layer);
      const parts = [source.number(Tag.EPOCH)?.toString(), source.string(Tag.VERSION)];
      return { version: parts.filter(Boolean).join(":"), flags };
    };
    return await attempt(preamble).catch((error) => {
      if (!(error instanceof RpmkitError)) throw error;
      return attempt(text);
    });
  }

  /** A commit's revision. One that cannot be parsed takes that of its first parent. */
  async revision(start: Commit): Promise<Revision | undefined> {
    for (let commit = start; commit?.spec; commit = commit.parents[0]) {
      if (!this.#revisions.has(commit.spec)) {
        const read = await this.#read(commit.spec).catch((error) => {
          if (!(error instanceof RpmkitError)) throw error;
          const message = `In ${commit.id.slice(0, 12)}: ${error.message}`;
          // rpm could read this one, so any stand-in for its version would be a guess.
          if (/--exec|--load|--distro/.test(message)) throw new RpmkitError(message);
          this.warn(`${message}. Its version is taken to be unchanged`);
          return undefined;
        });
        this.#revisions.set(commit.spec, read);
      }
      const revision = this.#revisions.get(commit.spec);
      if (revision) return revision;
    }
  }

  /** One more than the highest count among the parents with the same version. */
  async count(start: Commit): Promise<number> {
    const pending = [start];
    while (pending.length > 0) {
      const commit = pending.pop()!;
      if (this.#counts.has(commit)) continue;
      const version = (await this.revision(commit))?.version;
      const same: Commit[] = [];
      for (const parent of commit.parents) {
        if (parent.spec && (await this.revision(parent))?.version === version) same.push(parent);
      }
      const open = same.filter((parent) => !this.#counts.has(parent));
      if (open.length > 0) pending.push(commit, ...open);
      else {
        const next = same.map((parent) => this.#counts.get(parent)! + 1);
        this.#counts.set(commit, Math.max(parseCommitMessage(commit.message).bump, ...next));
      }
    }
    return this.#counts.get(start)!;
  }
}
