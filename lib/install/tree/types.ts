import type { FileInfo, Header } from "../../header/mod.ts";

/** The values of FILESTATES. */
export const FileState = {
  NORMAL: 0,
  REPLACED: 1,
  NOT_INSTALLED: 2,
  NET_SHARED: 3,
  WRONG_COLOR: 4,
} as const;

/** Whether a file in this state is the package's own on the disk. */
export function isPresent(state: number | undefined): boolean {
  return !state;
}

/** What the tree needs of a transaction's element. */
export interface TreeElement {
  action: "install" | "erase";
  header: Header;
  label: string;
  files: readonly FileInfo[];
  /** The database row of a package to erase. */
  number?: number;
}

export interface TreeFlags {
  excludeDocs?: boolean;
  /** Paths as packaged, before any relocation. */
  excludePaths?: readonly string[];
  /** Bring back `missingok` files that were removed. */
  allFiles?: boolean;
  replaceFiles?: boolean;
  /** Work out the states, and touch no file. */
  justDb?: boolean;
  ignoreSize?: boolean;
  noFileDigest?: boolean;
  /** `%_netsharedpath` and `%_install_langs`, split at their colons. */
  netSharedPaths?: readonly string[];
  languages?: readonly string[];
  /** `%_transaction_color` (3 by default) and `%_prefer_color` (2). */
  color?: number;
  preferredColor?: number;
  warn?: (message: string) => void;
}

/**
 * What happens at a file's path. `rpmsave` and `rpmorig` keep what is there under that suffix, and
 * `rpmnew` gives the suffix to the packaged file.
 */
export type Fate = "skip" | "write" | "remove" | "rpmnew" | "rpmsave" | "rpmorig";

/** One package's claim to one path. */
export interface Claim {
  file: FileInfo;
  index: number;
  header: Header;
  /** The element that installs or erases it. A package that stays as it is has none. */
  element?: TreeElement;
  /** The database row of an installed package. */
  number?: number;
  state: number;
  fate: Fate;
}
