import { readText, reasonOf } from "../base/mod.ts";
import { TransferError, transferError } from "../transfer/mod.ts";

/** How long an FTP or SMTP server may stay silent. */
export const SERVER_TIMEOUT_MS = 60_000;

/** Where an FTP or SMTP server is, and how to log in. */
export interface ServerOptions {
  host: string;
  port?: number;
  user?: string;
  password?: string;
  /** Whether TLS is required. The certificate is always verified. */
  tls?: boolean;
  /** PEM certificates to trust in place of the usual authorities. */
  caFile?: string;
}

/** Options for `node:tls` that verify the server. */
export function tlsOptions(
  { host, caFile }: ServerOptions,
): { host: string; ca?: string; rejectUnauthorized: true } {
  return { host, rejectUnauthorized: true, ...caFile ? { ca: readText(caFile) } : {} };
}

/** Refuses text that would end a line of the protocol. The error omits it: it may be secret. */
export function requireOneLine(what: string, ...texts: string[]): void {
  if (texts.some((text) => /[\r\n\0]/.test(text))) {
    throw new TransferError(`${what} cannot hold a line break or a NUL`);
  }
}

/** Any failure as an error that names the server and never the password. */
export function serverError(error: unknown, scheme: string, options: ServerOptions): TransferError {
  const { host, port, password } = options;
  const url = `${scheme}://${host}${port ? `:${port}` : ""}`;
  const hidden = password && reasonOf(error).includes(password)
    ? new Error(reasonOf(error).replaceAll(password, "***"))
    : error;
  return transferError(hidden, url);
}
