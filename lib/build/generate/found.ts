import type { Dependency } from "../../requirement/mod.ts";

/** What a generator finds in one file. */
export interface Found {
  provides: Dependency[];
  requires: Dependency[];
}

/** A dependency on any version. */
export function unversioned(name: string): Dependency {
  return { name, flags: 0, version: "" };
}
