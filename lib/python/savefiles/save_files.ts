import { matchesGlob, RpmkitError, UsageError } from "../../base/mod.ts";
import { type BytecodeOptions, classifyFiles } from "./classify_files.ts";
import { filesLine } from "./files_line.ts";
import { findInstallation, type InstallationOptions } from "./find_installation.ts";

/** What to list of which wheel. */
export interface SaveFilesOptions extends InstallationOptions, BytecodeOptions {
  /** Globs of top-level modules. None at all asserts that the wheel has no modules. */
  globs: string[];
  /** Also list the files that belong to no module. */
  auto?: boolean;
  /** Fail unless some file is marked `%license`. */
  assertLicense?: boolean;
  /** Escape for rpm 4.18 and older. */
  legacyEscaping?: boolean;
}

/** Both lists are sorted. */
export interface SavedFiles {
  /** Lines for `%files -f`. */
  files: string[];
  /** The public, importable modules. */
  modules: string[];
}

function checkGlobs(globs: string[], names: string[]): void {
  const present = `Its top-level modules: ${names.join(", ") || "none"}`;
  if (globs.length === 0 && names.length > 0) {
    throw new RpmkitError(`No module glob given, but the wheel has modules. ${present}`);
  }
  // A lone * asks for whatever there is, which may be nothing.
  const unused = globs.filter((glob) => glob !== "*" && !names.some((n) => matchesGlob(n, glob)));
  if (unused.length > 0) {
    throw new RpmkitError(`Nothing in the wheel matches ${unused.join(", ")}. ${present}`);
  }
}

/** The `%files` list and the modules of a wheel installed in a build root, which is only read. */
export async function saveFiles(options: SaveFilesOptions): Promise<SavedFiles> {
  const { globs, pythonVersion } = options;
  if (pythonVersion !== undefined && !/^\d\.\d+(\.\d+)?$/.test(pythonVersion)) {
    throw new UsageError(`"${pythonVersion}" is not a Python version such as 3.13`);
  }
  const wheel = await findInstallation(options);
  const { metadata, modules, other } = classifyFiles(wheel, options);
  if (options.assertLicense && !metadata.some((entry) => entry.directive === "%license")) {
    throw new RpmkitError(
      "No installed file is declared as a License-File. Use -L, and list it with %license",
      { place: { file: `${wheel.distInfo}/METADATA` } },
    );
  }
  checkGlobs(globs, [...modules.keys()].sort());
  const chosen = [...modules].flatMap(([name, module]) =>
    globs.some((glob) => matchesGlob(name, glob)) ? [module] : []
  );
  const entries = [metadata, ...chosen.map((module) => module.entries), options.auto ? other : []];
  const sorted = (lines: string[]): string[] => [...new Set(lines)].sort();
  return {
    files: sorted(entries.flat().map((entry) => filesLine(entry, options.legacyEscaping))),
    modules: sorted(chosen.flatMap((module) => module.names)),
  };
}
