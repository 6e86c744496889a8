import { fileError, temporaryName, writeAll } from "../base/mod.ts";
import type { TransferOptions } from "./download.ts";
import { openUrl } from "./open_url.ts";
import { TransferError } from "./transfer_error.ts";

/** How often a transfer is tried again after a failure that may pass. */
export const DEFAULT_RETRIES = 3;
/** The pause before the first retry. It doubles each time, up to `MAX_RETRY_DELAY_MS`. */
export const RETRY_DELAY_MS = 500;
export const MAX_RETRY_DELAY_MS = 30_000;

export interface DownloadFileOptions extends TransferOptions {
  retries?: number;
  /** Gets the complete temporary file's path, and throws to reject it. */
  verify?(path: string): Promise<void>;
  onProgress?(received: number, size: number | undefined): void;
  onRetry?(error: TransferError): void;
}

async function save(url: string, path: string, options: DownloadFileOptions): Promise<void> {
  using file = Deno.openSync(path, { write: true, truncate: true });
  const { body, size, modified } = await openUrl(url, options);
  let received = 0;
  for await (const chunk of body) {
    writeAll(file, chunk);
    options.onProgress?.(received += chunk.length, size);
  }
  if (modified) Deno.utimeSync(path, new Date(), modified);
  await file.sync();
}

/**
 * Saves a URL with the server's time. The file takes its name only when complete and verified,
 * and a symlink of that name is replaced, not followed.
 */
export async function downloadFile(
  url: string,
  path: string,
  options: DownloadFileOptions,
): Promise<void> {
  const { retries = DEFAULT_RETRIES, signal } = options;
  const temporary = temporaryName(path);
  try {
    Deno.openSync(temporary, { createNew: true, write: true }).close();
    for (let attempt = 0;; attempt++) {
      try {
        await save(url, temporary, options);
        break;
      } catch (error) {
        if (!(error instanceof TransferError && error.retryable) || attempt >= retries) throw error;
        options.onRetry?.(error);
        const { setTimeout: pause } = await import("node:timers/promises");
        await pause(Math.min(RETRY_DELAY_MS * 2 ** attempt, MAX_RETRY_DELAY_MS), null, { signal });
      }
    }
    await options.verify?.(temporary);
    Deno.renameSync(temporary, path);
  } catch (error) {
    await Deno.remove(temporary).catch(() => {});
    throw signal?.aborted ? signal.reason : fileError(error, "write it", path);
  }
}
