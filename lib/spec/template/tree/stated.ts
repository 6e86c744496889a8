/** What a build file says in so many words. A value that it computes is left out. */
export interface Stated {
  name?: string;
  version?: string;
  /** A file that holds the version. */
  versionFile?: string;
  summary?: string;
  license?: string;
  url?: string;
  /** In lower case, by Meson's or CMake's names. */
  languages: string[];
  tools?: string[];
  looksFor: string[];
}
