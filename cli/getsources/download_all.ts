import { describeError, RpmkitError } from "../../lib/base/mod.ts";
import { type FetchOptions, fetchSource, type SourceDownload } from "../../lib/spec/mod.ts";
import type { Io } from "../framework/mod.ts";

const PROGRESS_EVERY_MS = 200;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Runs `jobs` downloads at a time with a progress line, and tells of each success. A signal
 * removes the partial files, and is then thrown as an error.
 */
export async function downloadAll(
  downloads: SourceDownload[],
  jobs: number,
  options: FetchOptions,
  io: Io,
  onDone: (download: SourceDownload, outcome: Awaited<ReturnType<typeof fetchSource>>) => void,
): Promise<void> {
  const stop = new AbortController();
  const interrupt = () => stop.abort(new RpmkitError("Interrupted"));
  const onTerminal = Deno.stderr.isTerminal() && Deno.env.get("TERM") !== "dumb";
  const erase = () => onTerminal && io.err("\r\x1b[K");
  const progress = new Map<SourceDownload, [received: number, size: number]>();
  let done = 0;

  function draw(): void {
    const [received, size] = [0, 1].map((column) =>
      ([...progress.values()].reduce((sum, row) => sum + row[column], 0) / 2 ** 20).toFixed(1)
    );
    erase();
    io.err(`${io.name}: ${done} of ${downloads.length} files, ${received} of ${size} MiB`);
  }

  const queue = downloads.values();
  async function work(): Promise<void> {
    for (const download of queue) {
      if (stop.signal.aborted) return;
      let outcome;
      try {
        outcome = await fetchSource(download, {
          ...options,
          signal: stop.signal,
          onProgress: (received, size) => progress.set(download, [received, size ?? received]),
          onRetry(error) {
            erase();
            io.warn(`${describeError(error)}; trying again`);
          },
        });
      } catch (error) {
        erase();
        if (!stop.signal.aborted) io.fail(error);
      }
      done++;
      erase();
      if (outcome) onDone(download, outcome);
    }
  }

  const timer = onTerminal ? setInterval(draw, PROGRESS_EVERY_MS) : undefined;
  for (const signal of SIGNALS) Deno.addSignalListener(signal, interrupt);
  const workers = Math.min(jobs, downloads.length);
  await Promise.all(Array.from({ length: workers }, () => work().catch((it) => stop.abort(it))));
  for (const signal of SIGNALS) Deno.removeSignalListener(signal, interrupt);
  clearInterval(timer);
  stop.signal.throwIfAborted();
}
