import { Io } from "../framework/io.ts";

const PROGRESS_AFTER_MS = 500;
const PROGRESS_EVERY_MS = 100;
const ERASE_LINE = "\r\x1b[K";

/** What some work wrote, in order, and whether it failed. It can pass between threads. */
export interface Transcript {
  writes: ({ out: string | Uint8Array } | { err: string })[];
  failed: boolean;
}

/** Stands before a command's {@link Io}, to keep a progress line and to hold output back. */
export class BatchIo extends Io {
  #transcript?: Transcript;
  #nextDraw = performance.now() + PROGRESS_AFTER_MS;
  #drawn = false;
  /** Output stands on the terminal's last line, where progress would overwrite it. */
  #midLine = false;
  readonly #showsProgress = Deno.stderr.isTerminal() && Deno.env.get("TERM") !== "dumb";
  readonly #sharesTerminal = this.#showsProgress && Deno.stdout.isTerminal();

  constructor(private readonly target: Io) {
    super(target.name);
  }

  override out(data: string | Uint8Array): void {
    if (this.#transcript) return void this.#transcript.writes.push({ out: data });
    if (this.#sharesTerminal && data.length > 0) {
      this.eraseProgress();
      this.#midLine = data.at(-1) !== (typeof data === "string" ? "\n" : 10);
    }
    this.target.out(data);
  }

  override err(text: string): void {
    if (this.#transcript) return void this.#transcript.writes.push({ err: text });
    this.eraseProgress();
    this.target.err(text);
  }

  override flush(): void {
    this.target.flush();
  }

  override fail(error: unknown): void {
    (this.#transcript ?? this.target).failed = true;
    super.fail(error);
  }

  /** Does the work with its output held back. */
  async record(work: () => Promise<unknown>): Promise<Transcript> {
    const transcript = this.#transcript = { writes: [], failed: false };
    try {
      await work();
      return transcript;
    } finally {
      this.#transcript = undefined;
    }
  }

  replay({ writes, failed }: Transcript): void {
    if (failed) this.failed = this.target.failed = true;
    for (const write of writes) {
      if ("out" in write) this.out(write.out);
      else this.err(write.err);
    }
  }

  /** Shows how far a long batch has come, on a terminal only. */
  progress(done: number, total: number): void {
    if (!this.#showsProgress || this.#midLine || done === total) return;
    if (performance.now() < this.#nextDraw) return;
    this.#nextDraw = performance.now() + PROGRESS_EVERY_MS;
    this.target.err(`${ERASE_LINE}${this.name}: ${done} of ${total}`);
    this.#drawn = true;
  }

  eraseProgress(): void {
    if (!this.#drawn) return;
    this.#drawn = false;
    this.target.err(ERASE_LINE);
  }

  /** {@link Io.each}, with progress. */
  async eachWithProgress(
    inputs: string[],
    work: (input: string) => Promise<unknown>,
  ): Promise<void> {
    try {
      for (const [index, input] of inputs.entries()) {
        await this.each([input], work);
        this.progress(index + 1, inputs.length);
      }
    } finally {
      this.eraseProgress();
    }
  }
}
