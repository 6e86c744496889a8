import {
  decodeBytes,
  encodeText,
  fileError,
  replaceFile,
  statIfExists,
  writeAll,
} from "../base/mod.ts";

/** The journal's name in the database's folder. It exists while a transaction is unfinished. */
export const JOURNAL_FILE = ".rpmkit-journal";

/** A transaction as it was planned. */
export interface JournalPlan {
  /** A digest of what was asked for, by which the same request is known again. */
  request: string;
  tid: number;
  /** The database rows that the transaction leaves alone. */
  bystanders: number[];
  /** An install has its place among the incoming packages, and an erase its row and header. */
  elements: { incoming?: number; number?: number; blob?: string; replacedBy?: number }[];
}

/**
 * The record that lets a later run finish a transaction: the plan as one line of JSON, then a JSON
 * string for each finished step. A line that was cut short does not parse, and counts for nothing.
 */
export class Journal {
  private constructor(
    readonly path: string,
    readonly plan: JournalPlan,
    private readonly done: Set<string>,
  ) {}

  /** The journal in a database's folder, if there is a readable one. */
  static read(folder: string): Journal | undefined {
    const path = `${folder}/${JOURNAL_FILE}`;
    if (!statIfExists(path, { follow: false })?.isFile) return;
    const [plan, ...steps] = decodeBytes(Deno.readFileSync(path)).split("\n").map((line) => {
      try {
        return JSON.parse(line);
      } catch {
        return undefined;
      }
    });
    if (!Array.isArray(plan?.elements) || !Array.isArray(plan.bystanders)) return;
    return new Journal(path, plan, new Set(steps));
  }

  /** Starts a journal, in place of any other. */
  static start(folder: string, plan: JournalPlan): Journal {
    const path = `${folder}/${JOURNAL_FILE}`;
    if (statIfExists(path, { follow: false })?.isSymlink) Deno.removeSync(path);
    replaceFile(path, encodeText(JSON.stringify(plan)));
    return new Journal(path, plan, new Set());
  }

  has(step: string): boolean {
    return this.done.has(step);
  }

  mark(step: string): void {
    this.done.add(step);
    try {
      // A package or a scriptlet may have put a symlink there, or on the way there.
      if (Deno.realPathSync(this.path) !== this.path) return;
      using file = Deno.openSync(this.path, { append: true });
      writeAll(file, encodeText(`\n${JSON.stringify(step)}`));
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw fileError(error, "write", this.path);
    }
  }

  finish(): void {
    if (statIfExists(this.path) && Deno.realPathSync(this.path) === this.path) {
      Deno.removeSync(this.path);
    }
  }
}
