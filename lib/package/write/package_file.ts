/** The package formats that can be written. */
export type PackageFormat = 4 | 6;

/** A file to put in a package. */
export interface PackageFile {
  /** The installed path, or the bare name in a source package. */
  path: string;
  /** Where a regular file's content is read from. A ghost needs none. */
  source?: string;
  /** The type and permission bits. */
  mode: number;
  size: number;
  mtime: number;
  rdev?: number;
  linkTo?: string;
  user: string;
  group: string;
  /** `FileFlag` bits. */
  flags: number;
  verifyFlags: number;
  lang?: string;
  caps?: string;
  /** Equal for hard links to one file. */
  linkKey?: string | number;
}
