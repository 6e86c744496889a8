import { RpmkitError, writeAll } from "../../lib/base/mod.ts";
import { STDIN_NAME } from "./inputs.ts";

/** A copy of standard input, for work that needs a real file. It goes with its scope. */
export class StdinFile implements Disposable {
  #folder?: string;

  constructor(private readonly name: string) {}

  /** Does the work on a file: the input itself, or the copy where that is `-`. */
  async use<Result>(input: string, work: (path: string) => Promise<Result>): Promise<Result> {
    if (input !== "-") return await work(input);
    const path = this.#copy();
    try {
      return await work(path);
    } catch (error) {
      if (error instanceof RpmkitError && error.place?.file === path) error.place.file = STDIN_NAME;
      throw error;
    }
  }

  #copy(): string {
    const copied = this.#folder !== undefined;
    const path = `${this.#folder ??= Deno.makeTempDirSync({ prefix: "rpmkit-" })}/${this.name}`;
    if (copied) return path;
    using file = Deno.createSync(path);
    const buffer = new Uint8Array(65536);
    for (let size; (size = Deno.stdin.readSync(buffer)) !== null;) {
      writeAll(file, buffer.subarray(0, size));
    }
    return path;
  }

  [Symbol.dispose](): void {
    if (this.#folder) Deno.removeSync(this.#folder, { recursive: true });
  }
}
