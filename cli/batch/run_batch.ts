import { type Arguments, type Option, WORKER_NAME } from "../framework/mod.ts";
import type { BatchIo } from "./batch_io.ts";
import { BatchWorker, type Chunk, type Work } from "./worker.ts";

export type { BatchCommand } from "./worker.ts";

const MAX_JOBS = 64;
/** Each thread has a heap of its own, so more than this is the user's choice. */
const MAX_DEFAULT_JOBS = 3;
const CHUNK_INPUTS = 16;
/** How far work may run ahead of the output, which bounds what is held back. */
const CHUNKS_AHEAD_PER_JOB = 8;
/** A worker has chunks in hand for the time that the main thread is busy with its own. */
const CHUNKS_PER_WORKER = 3;
/** A worker starts with cold code, and pays only where this much work is left. */
const WORKERS_PAY_MS = 3000;
/** The pace is judged after this long, as the first inputs are the slowest. */
const TRIAL_MS = 400;

/** The option of a command that has workers. */
export const jobsOption: Option = {
  long: "jobs",
  short: "j",
  value: "N",
  help: "Read specs on this many threads",
};

/** The number of threads that the user asked for, if any. */
export function jobsOf(args: Arguments): number | undefined {
  return args.number("jobs", 1, MAX_JOBS);
}

/**
 * Does the work for each input, here and in workers, and prints as if they were done in order.
 * Without a number of `jobs`, workers start only once the pace shows that they will pay.
 */
export async function runBatch(
  inputs: string[],
  work: Work,
  io: BatchIo,
  jobs?: number,
): Promise<void> {
  const threads = Math.min(
    jobs ?? Math.min(navigator.hardwareConcurrency, MAX_DEFAULT_JOBS),
    Math.ceil(inputs.length / CHUNK_INPUTS),
  );
  if (threads <= 1) return await io.eachWithProgress(inputs, work);

  const start = performance.now();
  const workers: BatchWorker[] = [];
  /** The chunks that are not printed yet, in order. */
  const window: Chunk[] = [];
  let queued = 0;
  let printed = 0;
  let wake = (): void => {};

  function workersPay(): boolean {
    const spent = performance.now() - start;
    return spent > TRIAL_MS && spent / printed * (inputs.length - printed) > WORKERS_PAY_MS;
  }

  function freeChunk(): Chunk | undefined {
    const returned = window.find(({ taken, transcript }) => !taken && !transcript);
    if (returned) return returned;
    if (queued >= inputs.length || window.length >= threads * CHUNKS_AHEAD_PER_JOB) return;
    window.push({ inputs: inputs.slice(queued, queued += CHUNK_INPUTS) });
    return window.at(-1);
  }

  function feed(worker: BatchWorker): void {
    let chunk: Chunk | undefined;
    while (worker.load < CHUNKS_PER_WORKER && (chunk = freeChunk())) worker.give(chunk);
  }

  try {
    while (printed < inputs.length) {
      if (workers.length === 0 && (jobs !== undefined || workersPay())) {
        for (let i = 1; i < threads; i++) workers.push(new BatchWorker(WORKER_NAME, () => wake()));
      }
      workers.forEach(feed);
      const own = freeChunk();
      if (own) own.transcript = await io.record(() => io.each(own.inputs, work));
      // Workers' messages arrive only when this thread returns to its event loop.
      if (workers.length > 0) {
        await new Promise<void>((resolve) => {
          if (own) setImmediate(resolve);
          else wake = resolve;
        });
      }
      while (window[0]?.transcript) {
        const chunk = window.shift()!;
        io.replay(chunk.transcript!);
        printed += chunk.inputs.length;
      }
      io.progress(printed, inputs.length);
    }
  } finally {
    for (const worker of workers) worker.end();
    io.eraseProgress();
  }
}
