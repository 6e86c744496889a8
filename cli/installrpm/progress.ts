import type { Element } from "../../lib/install/mod.ts";
import type { Arguments, Io } from "../framework/mod.ts";

const LABEL_WIDTH = 38;
const HASHES = 40;

/** What `-v`, `-h` and `--percent` print, in the form that rpm gives a pipe. */
export class Progress {
  readonly #verbose: boolean;
  readonly #style?: "hash" | "percent";
  #action?: Element["action"];

  constructor(args: Arguments, private readonly io: Io) {
    const quiet = ["quiet", "json", "yaml"].some((name) => args.has(name));
    this.#verbose = args.has("verbose") && !quiet;
    if (!quiet) this.#style = (["percent", "hash"] as const).find((s) => args.has(s));
  }

  /** A stage that is over as soon as it is named: `Verifying` or `Preparing`. */
  stage(name: string): void {
    this.#label(this.#style === "hash" ? `${name}...` : `${name} packages...`);
    this.end();
  }

  begin({ action, label }: Pick<Element, "action" | "label">): void {
    if (this.#verbose && this.#style === "hash" && action !== this.#action) {
      this.io.out(
        action === "install" ? "Updating / installing...\n" : "Cleaning up / removing...\n",
      );
    }
    this.#action = action;
    this.#label(this.#style === "hash" ? label.replace(/\.[^.]*$/, "") : label);
  }

  end(): void {
    if (this.#style === "hash") this.io.out(`${"#".repeat(HASHES)}\n`);
    if (this.#style === "percent") this.io.out("%% 0.000000\n%% 100.000000\n");
    this.#flush();
  }

  #label(text: string): void {
    if (!this.#verbose) return;
    const column = text.slice(0, LABEL_WIDTH).padEnd(LABEL_WIDTH);
    this.io.out(this.#style === "hash" ? column : `${text}\n`);
    this.#flush();
  }

  #flush(): void {
    try {
      this.io.flush();
    } catch {
      // A closed pipe must not stop a transaction halfway.
    }
  }
}
