import { openUrl } from "../../lib/transfer/mod.ts";

export async function readUrl(url: string, options = {}) {
  const { body, size, modified } = await openUrl(url, { env: {}, ...options });
  const bytes = await new Response(body).bytes();
  return { bytes, text: new TextDecoder().decode(bytes), size, modified };
}

/** What `rejects` should find. */
export const failure = (message: RegExp, retryable: boolean) => ({
  name: "TransferError",
  message,
  retryable,
});

/** Bytes that a text-mode transfer or a reordered chunk would change. */
export const sample = (length: number) => new Uint8Array(length).map((_, i) => i % 251);
