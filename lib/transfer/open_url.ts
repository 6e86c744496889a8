import type { Download, Source, SourceOptions, TransferOptions } from "./download.ts";
import { TransferError, transferError } from "./transfer_error.ts";
import { isUrl, redactUrl } from "./url.ts";

/** How long a server may take to start a file, and then to send each further piece. */
export const STALL_TIMEOUT_MS = 60_000;

async function openSource(text: string, options: SourceOptions): Promise<Source> {
  if (!isUrl(text)) throw new TransferError("Only http, https, ftp and file URLs can be read");
  // The URL parser would drop line breaks and tabs, and so name another file.
  if (/\p{Cc}/u.test(text) || !URL.canParse(text)) throw new TransferError("Malformed URL");
  const url = new URL(text);
  if (url.protocol !== "file:") return (await import("./open_remote.ts")).openRemote(url, options);
  return (await import("./open_file.ts")).openFile(url, options);
}

/**
 * Starts to read a URL, whose bytes come as the server stores them. Both this call and the body
 * fail with a `TransferError`; a body that ends without one is as long as the server announced.
 */
export async function openUrl(url: string, options: TransferOptions): Promise<Download> {
  const { signal, stallTimeoutMs = STALL_TIMEOUT_MS } = options;
  signal?.throwIfAborted();
  const finished = new AbortController();
  const stop = signal ? AbortSignal.any([signal, finished.signal]) : finished.signal;

  /** Waits for one step. Only waiting counts as a stall, so a slow reader causes none. */
  async function step<T>(work: () => Promise<T>): Promise<T> {
    const { promise: interrupted, reject } = Promise.withResolvers<never>();
    const onStop = () => reject(stop.reason);
    const timer = setTimeout(() => {
      reject(new TransferError(`The server sent nothing for ${stallTimeoutMs / 1000} s`, true));
    }, stallTimeoutMs);
    stop.addEventListener("abort", onStop);
    try {
      stop.throwIfAborted();
      return await Promise.race([interrupted, work()]);
    } catch (error) {
      finished.abort();
      throw signal?.aborted ? signal.reason : transferError(error, redactUrl(url));
    } finally {
      clearTimeout(timer);
      stop.removeEventListener("abort", onStop);
    }
  }

  const { chunks, size, modified } = await step(() =>
    openSource(url, { ...options, signal: stop })
  );
  const iterator = chunks[Symbol.asyncIterator]();
  let received = 0;

  async function next(): Promise<Uint8Array | undefined> {
    const { done, value } = await iterator.next();
    if (!done) {
      received += value.length;
      // Not a Node Buffer, whose `slice` does not copy.
      return new Uint8Array(value.buffer, value.byteOffset, value.length);
    }
    if (size !== undefined && received !== size) {
      throw new TransferError(`The transfer ended after ${received} of ${size} bytes`, true);
    }
  }

  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const chunk = await step(next);
      if (chunk) return controller.enqueue(chunk);
      finished.abort();
      controller.close();
    },
    cancel: () => finished.abort(),
  }, { highWaterMark: 0 });
  return { body, size, modified };
}
