import { join, resolve } from "@std/path";
import { fileError, isWithin, readText, RpmkitError, statIfExists } from "../../base/mod.ts";
import type { EvaluatedSpec } from "../../spec/mod.ts";
import { folderDanger, realLocation } from "./folder_danger.ts";

/** Removes a tree if it is there, though a build left folders in it read-only. */
export function removeTree(path: string): void {
  const unlock = (folder: string): void => {
    Deno.chmodSync(folder, 0o700);
    for (const { name, isDirectory } of Deno.readDirSync(folder)) {
      if (isDirectory) unlock(join(folder, name));
    }
  };
  const info = statIfExists(path, { follow: false });
  try {
    if (info) Deno.removeSync(path, { recursive: true });
  } catch (error) {
    if (!info?.isDirectory) throw fileError(error, "remove", path);
    unlock(path);
    Deno.removeSync(path, { recursive: true });
  }
}

/** The folders of one build. To construct it is to check that they are safe to empty. */
export class BuildFolders {
  /** `%builddir`, the package's own folder. */
  readonly top: string;
  /** Where scripts after `%prep` start: the folder that `%setup` made. */
  readonly work: string;
  readonly root: string;
  readonly parts: string;
  /** Whether the build root was there before, with files that no build of this package made. */
  readonly #foreign: boolean;

  constructor(spec: EvaluatedSpec, private readonly specPath: string, inPlace = false) {
    const value = (name: string): string => spec.macros.expand(`%{?${name}}`);
    this.top = value("builddir");
    this.root = value("buildroot");
    this.parts = value("specpartsdir");
    const kept = {
      "the spec": resolve(specPath),
      "the home folder": spec.macros.policy.env.HOME ?? "",
      "the sources": value("_sourcedir"),
      "%_topdir": value("_topdir"),
      "%_rpmdir": value("_rpmdir"),
      "%_srcrpmdir": value("_srcrpmdir"),
    };
    const more = { "the build folder": this.top, "the current folder": Deno.cwd() };
    this.#refuse("build root", this.root, { ...kept, ...more });
    this.#refuse("build folder", this.top, kept);
    this.work = inPlace ? Deno.cwd() : resolve(this.top, value("buildsubdir"));
    this.#refuseSplitting(spec);
    const claimed = isWithin(realLocation(this.root), realLocation(this.top)) ||
      (statIfExists(this.#claim) && readText(this.#claim) === this.root);
    const info = statIfExists(this.root);
    this.#foreign = !claimed && info !== undefined &&
      (!info.isDirectory || [...Deno.readDirSync(this.root)].length > 0);
  }

  /** The file that records a build root outside the build folder as this package's. */
  get #claim(): string {
    return join(this.top, ".buildroot");
  }

  #error(what: string, path: string, reason: string): RpmkitError {
    const place = { file: this.specPath };
    return new RpmkitError(`Refusing the ${what} "${path}": ${reason}`, { place });
  }

  #refuse(what: string, path: string, kept: Record<string, string>): void {
    const reason = folderDanger(path, kept, realLocation);
    if (reason) throw this.#error(what, path, reason);
  }

  /** With a space in the path, `rm` and `%make_install` would change some other folder. */
  #refuseSplitting({ scripts }: EvaluatedSpec): void {
    if (!/\s/.test(this.root)) return;
    for (const { text, line } of Object.values(scripts).flat()) {
      const bare = text.replace(/"[^"]*"|'[^']*'|#.*/g, "");
      if (!/\brm\s|\bmake\s.*\bDESTDIR=/.test(bare)) continue;
      if (!bare.includes(this.root) && !bare.includes("RPM_BUILD_ROOT")) continue;
      throw this.#error("build root", this.root, `line ${line} would split it at its space`);
    }
  }

  /** Refuses a build root that holds somebody's files, before `%install` would empty it. */
  checkRootIsOurs(): void {
    if (!this.#foreign) return;
    throw this.#error("build root", this.root, "it has files that this build did not make");
  }

  /** Makes the build folder, and with `fresh` empties it first. */
  create(fresh: boolean): void {
    if (fresh) removeTree(this.top);
    Deno.mkdirSync(this.top, { recursive: true });
    Deno.mkdirSync(this.parts, { recursive: true });
    if (!this.#foreign && !isWithin(this.root, this.top)) {
      Deno.writeTextFileSync(this.#claim, this.root);
    }
  }

  /** Makes the build root, and with `fresh` empties it first. */
  createRoot(fresh: boolean): void {
    if (fresh) this.checkRootIsOurs();
    if (fresh) removeTree(this.root);
    if (statIfExists(this.root)) return;
    Deno.mkdirSync(this.root, { recursive: true });
    Deno.chmodSync(this.root, 0o755);
  }

  remove(): void {
    if (!this.#foreign) removeTree(this.root);
    removeTree(this.top);
  }
}
