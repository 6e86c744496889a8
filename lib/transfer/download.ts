export interface TransferOptions {
  /** The environment, for its proxy variables. */
  env: Record<string, string | undefined>;
  /** Ends the transfer, which then fails with the signal's reason. */
  signal?: AbortSignal;
  /** How long the server may keep a reader waiting. `STALL_TIMEOUT_MS` by default. */
  stallTimeoutMs?: number;
  /** Certificates in PEM form, trusted in place of the usual ones. */
  caCerts?: string[];
}

/** A file on its way. Read `body` to its end or cancel it: either frees the connection. */
export interface Download {
  body: ReadableStream<Uint8Array>;
  /** The length in bytes, if the server gives it. */
  size?: number;
  /** The time of the last change, if the server gives it. */
  modified?: Date;
}

/** What a protocol's module opens. It frees all it holds when the request's signal aborts. */
export interface Source extends Omit<Download, "body"> {
  chunks: AsyncIterable<Uint8Array>;
}

/** The options as a protocol's module gets them. */
export type SourceOptions = TransferOptions & { signal: AbortSignal };

/** The date, unless it is invalid. */
export function validDate(date: Date | null | undefined): Date | undefined {
  return date && !Number.isNaN(date.getTime()) ? date : undefined;
}
