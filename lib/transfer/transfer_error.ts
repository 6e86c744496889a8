import { reasonOf, RpmkitError } from "../base/mod.ts";

/** A URL could not be read. */
export class TransferError extends RpmkitError {
  override name = "TransferError";

  /** @param retryable Whether the same request may succeed later. */
  constructor(message: string, readonly retryable = false) {
    super(message);
  }
}

const CUT = "The connection closed before the transfer was complete";

/** Socket errors that may pass. Any other, such as a bad certificate, will recur. */
const PASSING: Record<string, string> = {
  EAI_AGAIN: "The name server does not answer",
  ECONNABORTED: CUT,
  ECONNREFUSED: "Connection refused",
  ECONNRESET: CUT,
  EHOSTUNREACH: "The host is unreachable",
  ENETUNREACH: "The network is unreachable",
  EPIPE: CUT,
  ETIMEDOUT: "The connection timed out",
};

/** Any failure as a `TransferError`, placed at a URL that has been redacted. */
export function transferError(error: unknown, shownUrl: string): TransferError {
  const passing = PASSING[(error as { code?: string } | undefined)?.code ?? ""];
  const reason = (passing ?? reasonOf(error)).replace(/\p{Cc}+/gu, " ").trim();
  const retryable = error instanceof TransferError ? error.retryable : passing !== undefined;
  return Object.assign(new TransferError(reason, retryable), { place: { file: shownUrl } });
}
