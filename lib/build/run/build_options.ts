import { type Diagnostic, type Place, RpmkitError } from "../../base/mod.ts";

/** rpmbuild's stage letters, as in `-ba`. */
export const STAGES = ["a", "b", "s", "r", "d", "p", "f", "c", "i", "l"] as const;

/** How far a build goes. */
export type Stage = typeof STAGES[number];

/** How to build. The switches are rpmbuild's. */
export interface BuildOptions {
  /** The default is `a`. */
  stage?: Stage;
  shortCircuit?: boolean;
  noPrep?: boolean;
  noCheck?: boolean;
  noBuild?: boolean;
  noDeps?: boolean;
  /** Whether the build folder is removed on success. By default it is, once binaries are made. */
  clean?: boolean;
  removeSources?: boolean;
  removeSpec?: boolean;
  buildRoot?: string;
  /** Take the current folder for the unpacked sources, and skip `%prep`. */
  inPlace?: boolean;
  /** Works on each package, such as to sign it, before any gets its final name. */
  finish?: (path: string) => Promise<unknown>;
  /** Hears of progress and warnings. */
  report?: (diagnostic: Diagnostic) => void;
  /** Takes what scripts print. Without it they write to this process's own streams. */
  output?: (bytes: Uint8Array) => void;
  /** Stops the build. */
  signal?: AbortSignal;
}

/** What a build made. */
export interface BuildResult {
  /** The source package first, if there is one. */
  packages: string[];
  /** The BuildRequires that no database was there to check. */
  unchecked: string[];
}

/** BuildRequires are unmet. rpmbuild exits 11 on it. */
export class UnmetDependencies extends RpmkitError {
  override name = "UnmetDependencies";

  /** `packages` holds the `.buildreqs.nosrc.rpm`, if one was written. */
  constructor(readonly unmet: string[], place: Place, readonly packages: string[] = []) {
    super(`Failed build dependencies:${unmet.map((it) => `\n\t${it}`).join("")}`, { place });
  }
}
