/** Where in a user's file something stands. Lines and columns count from 1. */
export interface Place {
  file: string;
  line?: number;
  column?: number;
}

/** Something worth telling the user that does not stop the work. */
export interface Diagnostic {
  level: "info" | "warning";
  message: string;
  place?: Place;
}

/** A failure that the user can act on. The message gives the cause and the remedy. */
export class RpmkitError extends Error {
  override name = "RpmkitError";
  place?: Place;

  constructor(message: string, options: { place?: Place; cause?: unknown } = {}) {
    super(message, { cause: options.cause });
    this.place = options.place;
  }
}

/** A request that makes no sense whatever the inputs hold. Commands exit 2 on it. */
export class UsageError extends RpmkitError {
  override name = "UsageError";
}

/** `file:line:column`, as far as they are known. */
export function formatPlace({ file, line, column }: Place): string {
  if (line === undefined) return file;
  return column === undefined ? `${file}:${line}` : `${file}:${line}:${column}`;
}

/** `file:line: message`, or the message alone. */
export function withPlace(message: string, place?: Place): string {
  return place ? `${formatPlace(place)}: ${message}` : message;
}

/** The cause of any thrown value, without the error number and call that Deno appends. */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.replace(/ \(os error \d+\).*$/s, "");
}

/** One line for any thrown value, with its place. */
export function describeError(error: unknown): string {
  if (error instanceof RpmkitError) return withPlace(error.message, error.place);
  const message = error instanceof Error ? error.message : String(error);
  return message.replace(/ \(os error \d+\)/, "");
}

/** Turns a failed file operation into `file: Cannot ACTION: cause`. */
export function fileError(error: unknown, action: string, file: string): RpmkitError {
  if (error instanceof RpmkitError) return error;
  return new RpmkitError(`Cannot ${action}: ${reasonOf(error)}`, { place: { file }, cause: error });
}
