/**
 * A worker runs the program's own main module under a name that `runCommand` knows, so it needs no
 * file of its own in a bundle or a binary. It says that it is ready, then answers each list of
 * inputs with a transcript.
 */
import type { Arguments } from "../framework/arguments.ts";
import type { Command } from "../framework/command.ts";
import type { Io } from "../framework/io.ts";
import { BatchIo, type Transcript } from "./batch_io.ts";

/** The work on one input. */
export type Work = (input: string) => Promise<unknown>;

/** A command whose inputs can be shared out among threads. */
export interface BatchCommand extends Command {
  /** Sets up a worker thread. What the setting up prints is dropped: the main thread says it. */
  prepareWorker(args: Arguments, io: Io): Promise<Work>;
}

/** Inputs that one thread does in a row. */
export interface Chunk {
  inputs: string[];
  /** A worker has it. */
  taken?: boolean;
  transcript?: Transcript;
}

interface WorkerScope {
  onmessage(event: MessageEvent<string[]>): void;
  postMessage(message: Transcript | "ready"): void;
}

/** A worker's whole life. The main thread ends it. */
export async function serveBatches(command: Command, args: Arguments, target: Io): Promise<never> {
  const scope = globalThis as unknown as WorkerScope;
  const io = new BatchIo(target);
  let work: Work;
  let queue: Promise<unknown> = io.record(async () => {
    work = await (command as BatchCommand).prepareWorker(args, io);
  });
  await queue;
  scope.onmessage = ({ data }) => {
    queue = queue.then(async () => scope.postMessage(await io.record(() => io.each(data, work))));
  };
  scope.postMessage("ready");
  return new Promise(() => {});
}

/** The main thread's end of a worker. One that dies gives its chunks back. */
export class BatchWorker {
  readonly #worker: Worker;
  readonly #chunks: Chunk[] = [];
  #ready = false;

  constructor(name: string, changed: () => void) {
    this.#worker = new Worker(Deno.mainModule, { type: "module", name });
    this.#worker.onmessage = ({ data }) => {
      if (data === "ready") this.#ready = true;
      else if (this.#ready) this.#chunks.shift()!.transcript = data;
      changed();
    };
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.end();
      changed();
    };
  }

  /** How many chunks it has yet to answer; infinite while it can take none. */
  get load(): number {
    return this.#ready ? this.#chunks.length : Infinity;
  }

  give(chunk: Chunk): void {
    chunk.taken = true;
    this.#chunks.push(chunk);
    this.#worker.postMessage(chunk.inputs);
  }

  end(): void {
    this.#ready = false;
    for (const chunk of this.#chunks.splice(0)) chunk.taken = false;
    this.#worker.terminate();
  }
}
