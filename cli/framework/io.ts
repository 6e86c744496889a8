import {
  describeError,
  type Diagnostic,
  encodeText,
  type Place,
  RpmkitError,
  UsageError,
  withPlace,
  writeAll,
} from "../../lib/base/mod.ts";

const FLUSH_AT = 65536;
const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

/** Standard output cannot be written. It ends the command, quietly where a pipe was closed. */
export class OutputError extends Error {
  get closedPipe(): boolean {
    return this.cause instanceof Deno.errors.BrokenPipe;
  }
}

/** A command's output streams, and its record of whether anything failed. */
export class Io {
  /** Whether {@link fail} was called. */
  failed = false;
  #pending = "";

  constructor(readonly name: string) {}

  /** Writes data to standard output. Text is buffered, and keeps its raw bytes. */
  out(data: string | Uint8Array): void {
    if (typeof data === "string") {
      this.#pending += data;
      if (this.#pending.length >= FLUSH_AT) this.flush();
    } else {
      this.flush();
      this.#write(data);
    }
  }

  /** Sends what is buffered: before a slow step, or before a child process writes. */
  flush(): void {
    if (this.#pending === "") return;
    const bytes = encodeText(this.#pending);
    this.#pending = "";
    this.#write(bytes);
  }

  /** Writes text to standard error as it is. */
  err(text: string): void {
    this.flush();
    try {
      writeAll(Deno.stderr, encodeText(text));
    } catch {
      // With standard error gone there is nobody left to tell.
    }
  }

  /** `command: file:line: message`, on standard error. */
  note(message: string, place?: Place): void {
    this.err(`${this.name}: ${withPlace(message, place)}\n`);
  }

  warn(message: string, place?: Place): void {
    this.note(`${this.paint("yellow", "warning:", Deno.stderr)} ${message}`, place);
  }

  report(diagnostics: Iterable<Diagnostic>): void {
    for (const { level, message, place } of diagnostics) {
      if (level === "warning") this.warn(message, place);
      else this.note(message, place);
    }
  }

  /** Reports an error, and makes the command exit 1 when it ends. */
  fail(error: unknown): void {
    this.failed = true;
    this.note(describeError(error));
  }

  /** Does the work for each input in order, and goes on past those that fail. */
  async each<Input>(
    inputs: Iterable<Input>,
    work: (input: Input) => Promise<unknown> | unknown,
  ): Promise<void> {
    for (const input of inputs) {
      try {
        await work(input);
      } catch (error) {
        if (error instanceof OutputError || error instanceof UsageError) throw error;
        if (error instanceof RpmkitError || typeof input !== "string") this.fail(error);
        else this.fail(new RpmkitError(describeError(error), { place: { file: input } }));
      }
    }
  }

  /** The text in colour, where the stream is a terminal that has colour and `NO_COLOR` is not set. */
  paint(
    colour: keyof typeof COLOURS,
    text: string,
    stream: { isTerminal(): boolean } = Deno.stdout,
  ): string {
    if (Deno.noColor || !stream.isTerminal() || Deno.env.get("TERM") === "dumb") return text;
    return `\x1b[${COLOURS[colour]}m${text}\x1b[0m`;
  }

  #write(bytes: Uint8Array): void {
    try {
      writeAll(Deno.stdout, bytes);
    } catch (cause) {
      throw new OutputError(`Cannot write the output: ${describeError(cause)}`, { cause });
    }
  }
}
