/** Reads http, https, ftp and file URLs as streams. */
export * from "./open_url.ts";
export * from "./transfer_error.ts";
export type { Download, TransferOptions } from "./download.ts";
export { isUrl, redactUrl } from "./url.ts";
export * from "./download_file.ts";
