import type { SpecPackage } from "../../spec/mod.ts";

/** One file of a package that is being built. */
export interface BuildFile {
  /** Where it is installed. */
  path: string;
  /** Where it is on disk. A device from `%dev` and a missing ghost are nowhere. */
  source?: string;
  /** The type and the permissions, as in `st_mode`. */
  mode: number;
  /** 0 for all but regular files and symbolic links. */
  size: number;
  /** In seconds, not yet clamped to SOURCE_DATE_EPOCH. */
  mtime: number;
  rdev: number;
  linkTo: string;
  user: string;
  group: string;
  /** Bits of `FileFlag`. */
  flags: number;
  verifyFlags: number;
  /** Languages, joined by `|`. */
  lang: string;
  caps: string;
  /** Equal for the hard links to one file. */
  linkKey?: string;
}

/** A package that has a `%files` section, and its files in the header's order. */
export interface PackageFiles {
  package: SpecPackage;
  files: BuildFile[];
}

/** Where `collectFiles` looks. */
export interface CollectOptions {
  buildRoot: string;
  /** The folder to which `-f` lists and the names after `%doc` and `%license` are relative. */
  buildDir: string;
  warn: (message: string) => void;
}
