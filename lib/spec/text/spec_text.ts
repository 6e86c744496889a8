import {
  decodeFile,
  encodeFile,
  type FileEncoding,
  MAX_TEXT_BYTES,
  readBytes,
  RpmkitError,
} from "../../base/mod.ts";

/** A replacement of the range `start`..`end` (exclusive) of {@link SpecText.text}. */
export interface Splice {
  start: number;
  end: number;
  /** The new text, with LF line ends. */
  text: string;
}

function checkSize(size: number, file: string): void {
  if (size <= MAX_TEXT_BYTES) return;
  throw new RpmkitError(`The file is over the limit of ${MAX_TEXT_BYTES / 2 ** 20} MiB`, {
    place: { file },
  });
}

/**
 * A spec as it was saved. Readers see a clean text; an edit of that text changes the same range
 * of the file and no other byte. It is immutable: each edit gives a new one.
 *
 * ```ts
 * const spec = SpecText.fromString("Name: a\r\nRelease: 1\r\n", "a.spec");
 * spec.replaceLines(2, 2, ["Release: 2"]).saved; // "Name: a\r\nRelease: 2\r\n"
 * ```
 */
export class SpecText {
  /** The content with no byte order mark and with LF line ends. */
  readonly text: string;
  /** Whether lone CRs end the lines, as they do only in a file with no LF. */
  readonly #crOnly: boolean;
  #lines?: string[];
  #starts?: number[];

  private constructor(
    /** The path, or what stands for it in messages. */
    readonly name: string,
    /** The content with its own line ends, and no byte order mark. */
    readonly saved: string,
    readonly encoding: FileEncoding,
  ) {
    const hasCr = saved.includes("\r");
    this.#crOnly = hasCr && !saved.includes("\n");
    this.text = hasCr ? saved.replaceAll(this.#crOnly ? "\r" : "\r\n", "\n") : saved;
  }

  static fromBytes(bytes: Uint8Array, name: string): SpecText {
    checkSize(bytes.length, name);
    const { text, encoding } = decodeFile(bytes, name);
    return new SpecText(name, text, encoding);
  }

  static fromString(text: string, name: string): SpecText {
    checkSize(text.length, name);
    return text.startsWith("\ufeff")
      ? new SpecText(name, text.slice(1), "utf-8-bom")
      : new SpecText(name, text, "utf-8");
  }

  static read(path: string): Promise<SpecText> {
    return Promise.try(() => SpecText.fromBytes(readBytes(path), path));
  }

  /** The lines without their ends: line N is `lines[N - 1]`. A final newline adds no line. */
  get lines(): readonly string[] {
    if (!this.#lines) {
      this.#lines = this.text.split("\n");
      if (this.#lines.at(-1) === "") this.#lines.pop();
    }
    return this.#lines;
  }

  /** The offset at which a line (from 1) starts. Past the last line it is the text's length. */
  offsetOf(line: number): number {
    if (!this.#starts) {
      this.#starts = [];
      let at = 0;
      for (const { length } of this.lines) {
        this.#starts.push(at);
        at += length + 1;
      }
    }
    return this.#starts[line - 1] ?? this.text.length;
  }

  /** The line (from 1) that holds an offset. */
  lineAt(offset: number): number {
    let line = 1;
    for (let at = -1; (at = this.text.indexOf("\n", at + 1)) >= 0 && at < offset;) line++;
    return line;
  }

  /**
   * Makes replacements, whose ranges all refer to this text and do not overlap. New lines end as
   * the line at their place does.
   */
  splice(...splices: Splice[]): SpecText {
    const { saved } = this;
    let clean = 0;
    let raw = 0;
    const advanceTo = (offset: number): number => {
      if (offset < clean || offset > this.text.length) {
        throw new RangeError("Edits overlap, or lie outside the text");
      }
      for (; clean < offset; clean++) raw += saved.startsWith("\r\n", raw) ? 2 : 1;
      return raw;
    };
    let result = "";
    for (const { start, end, text } of splices.toSorted((a, b) => a.start - b.start)) {
      result += saved.slice(raw, advanceTo(start)) + text.replaceAll("\n", this.#lineEndAt(raw));
      advanceTo(end);
    }
    return new SpecText(this.name, result + saved.slice(raw), this.encoding);
  }

  /** Replaces the lines `first`..`last` (inclusive). A file with no final newline stays so. */
  replaceLines(first: number, last: number, lines: readonly string[]): SpecText {
    let start = this.offsetOf(first);
    let text = lines.map((line) => line + "\n").join("");
    if (last >= this.lines.length && this.text !== "" && !this.text.endsWith("\n")) {
      if (first > this.lines.length) text = "\n" + text;
      else if (text === "" && start > 0) start--;
      text = text.slice(0, -1);
    }
    return this.splice({ start, end: this.offsetOf(last + 1), text });
  }

  /** Adds lines before the line `before`, which may be one past the last. */
  insertLines(before: number, lines: readonly string[]): SpecText {
    return this.replaceLines(before, before - 1, lines);
  }

  /** The file's bytes, in its own encoding. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return encodeFile(this.saved, this.encoding);
  }

  #lineEndAt(raw: number): string {
    if (this.#crOnly) return "\r";
    const next = this.saved.indexOf("\n", raw);
    const end = next < 0 ? this.saved.lastIndexOf("\n") : next;
    return this.saved[end - 1] === "\r" ? "\r\n" : "\n";
  }
}
