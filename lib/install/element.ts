import type { FileInfo, Header } from "../header/mod.ts";

/** One step of a transaction: a package that comes or goes. */
export interface Element {
  action: "install" | "erase";
  /** The header, after any relocation. */
  header: Header;
  /** `name-[epoch:]version-release.arch`. */
  label: string;
  /** The header's files, at their final paths. */
  files: FileInfo[];
  /** The database row: of an erase from the start, of an install once it is recorded. */
  number?: number;
  /** The local file from which an install's payload is read. */
  source?: string;
  /** The install that causes this erase, by upgrading or obsoleting it. */
  replacedBy?: Element;
}
