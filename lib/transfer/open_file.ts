import type { Source, SourceOptions } from "./download.ts";
import { TransferError } from "./transfer_error.ts";

/** Opens a `file:` URL. */
export async function openFile(url: URL, { signal }: SourceOptions): Promise<Source> {
  if (url.host) throw new TransferError("A file URL cannot name a host: write file:///PATH");
  const file = await Deno.open(url);
  const reader = file.readable.getReader();
  const close = () => reader.cancel().catch(() => {});
  if (signal.aborted) await close();
  signal.addEventListener("abort", close);
  const info = await file.stat();
  if (info.isDirectory) throw new TransferError("Is a directory");
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let next; !(next = await reader.read()).done;) yield next.value;
  }
  // Pipes, devices and the kernel's files claim a size of 0.
  return { chunks: chunks(), size: info.size || undefined, modified: info.mtime ?? undefined };
}
