import { basename, resolve } from "@std/path";
import { describeError, fileError, RpmkitError } from "../../base/mod.ts";
import { compileQueryFormat, FileFlag } from "../../header/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";
import type { SpecPackage } from "../../spec/mod.ts";
import type { CollectOptions } from "./build_file.ts";
import { copyTree } from "./copy_tree.ts";
import { FileSet, type Listing } from "./file_set.ts";
import { inspect, literalOf, matchPaths } from "./match_paths.ts";
import { parseFilesLine } from "./parse_files_line.ts";
import type { Complain, ListedLine } from "./read_file_lists.ts";

/** What the packages of one build share. Faults go to `errors`, so that all are told at once. */
export interface ListingContext extends CollectOptions {
  macros: MacroContext;
  errors: string[];
  complain: Complain;
}

/** Where all is documentation, unless `%__docdir_path` says otherwise. */
const DOC_DIRS = "%{?_docdir}:%{?_mandir}:%{?_infodir}:%{?_javadocdir}:%{_datadir}/doc:" +
  "%{_datadir}/man:%{_datadir}/info:%{_datadir}/gtk-doc/html:%{_datadir}/gnome/help:" +
  "/usr/doc:/usr/man:/usr/info:/usr/X11R6/man";

/** The directives that copy relative names, and the folders to which they do. */
const COPIED = [
  [FileFlag.DOC, "%{?_docdir}%{!?_docdir:%{_defaultdocdir}}"],
  [FileFlag.LICENSE, "%{?_licensedir}%{!?_licensedir:%{_defaultlicensedir}}"],
] as const;

/** Without `.`, `..` and spare slashes, so that it cannot leave the build root. */
function normalise(path: string): string {
  return /\/[/.]|\/$/.test(path) ? resolve("/", path) : path;
}

/** Carries out the `%files` lines of one package. */
export class PackageLister {
  readonly set: FileSet;
  /** Each ends in a slash. */
  readonly docDirs: string[] = [];
  #defaults: Pick<Listing, "defattr" | "defverify"> = { defattr: {} };
  /** The lines with relative names, which are carried out last. */
  readonly #copies: Listing[] = [];

  constructor(readonly target: SpecPackage, readonly context: ListingContext) {
    const { macros, buildRoot, warn } = context;
    this.set = new FileSet(buildRoot, warn);
    const folders = macros.expand(macros.isDefined("__docdir_path") ? "%__docdir_path" : DOC_DIRS);
    for (const folder of folders.split(":")) if (folder.startsWith("/")) this.#addDocDir(folder);
  }

  run(lines: ListedLine[]): void {
    for (const { text, file, line } of lines) {
      this.#attempt(file ? `${file}:${line}` : `line ${line}`, () => this.#readLine(text));
    }
    for (const [flag, parent] of COPIED) {
      const listings = this.#copies.filter(({ flags }) => flags & flag);
      if (listings.length > 0) this.#attempt(this.target.name, () => this.#copy(listings, parent));
    }
  }

  #attempt(where: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof RpmkitError)) throw error;
      this.context.errors.push(`${describeError(error)} (${where})`);
    }
  }

  #addDocDir(folder: string): void {
    this.docDirs.push(normalise(folder).replace(/\/?$/, "/"));
  }

  #readLine(text: string): void {
    const line = parseFilesLine(text);
    if (!line) return;
    const { defattr = this.#defaults.defattr, defverify = this.#defaults.defverify } = line;
    this.#defaults = { defattr, defverify };
    const listing = { ...line, defattr, defverify };
    const { patterns, flags } = line;
    const relative = patterns.filter((pattern) => !pattern.startsWith("/"));
    if (relative.length > 0) {
      if (!(flags & (FileFlag.DOC | FileFlag.LICENSE))) {
        throw new RpmkitError(`File must begin with "/": ${relative[0]}`);
      }
      if (relative.length < patterns.length) {
        throw new RpmkitError(`Give relative and absolute names their own lines: ${text.trim()}`);
      }
      if (line.exclude || line.dir || !COPIED.some(([flag]) => flag === flags)) {
        throw new RpmkitError(`A relative name takes %doc or %license alone: ${text.trim()}`);
      }
      this.#copies.push(listing);
    } else if (patterns.length > 1) {
      throw new RpmkitError(`More than one file on a line: ${patterns[1]}`);
    } else if (patterns.length > 0) this.#addPattern(patterns[0], listing);
  }

  #addPattern(pattern: string, listing: Listing): void {
    if (listing.docdir) return this.#addDocDir(literalOf(pattern));
    const { buildRoot } = this.context;
    const mustBeFolder = listing.dir || pattern.endsWith("/");
    const glob = normalise(pattern) + (mustBeFolder ? "/" : "");
    for (const match of listing.device ? [literalOf(glob)] : matchPaths(buildRoot, glob)) {
      const path = normalise(match);
      if (this.set.add(path, listing, mustBeFolder)) continue;
      this.#missing(
        listing,
        `${mustBeFolder ? "Directory" : "File"} not found: ${buildRoot}${path}`,
      );
    }
  }

  #missing({ exclude, flags }: Listing, message: string): void {
    if (exclude) this.context.warn(message);
    else if (flags & FileFlag.DOC) this.context.complain("missing_doc_files", message);
    else throw new RpmkitError(message);
  }

  /** Copies from the build folder to the package's own folder under `parent`, and owns that. */
  #copy(listings: Listing[], parent: string): void {
    const { macros, buildRoot, buildDir } = this.context;
    const format = macros.expand("%{?_docdir_fmt}") || "%{NAME}-%{VERSION}";
    const own = compileQueryFormat(format)(this.target.header);
    const folder = resolve("/", `${macros.expand(parent)}/${own}`);
    try {
      const isNew = !inspect(buildRoot + folder);
      Deno.mkdirSync(buildRoot + folder, { recursive: true });
      if (isNew) Deno.chmodSync(buildRoot + folder, 0o755);
    } catch (error) {
      throw fileError(error, "make the folder", buildRoot + folder);
    }
    const copied: [string, Listing][] = [];
    for (const listing of listings) {
      for (const match of listing.patterns.flatMap((pattern) => matchPaths(buildDir, pattern))) {
        const path = `${folder}/${basename(resolve(buildDir + match))}`;
        if (!inspect(buildDir + match)) {
          this.#missing(listing, `File not found: ${buildDir}${match}`);
        } else if (`${buildRoot}/`.startsWith(`${resolve(buildDir + match)}/`)) {
          throw new RpmkitError(`Cannot copy ${buildDir}${match}: it holds the build root`);
        } else {
          copyTree(buildDir + match, buildRoot + path);
          copied.push([path, listing]);
        }
      }
    }
    for (const [path, listing] of copied) this.set.add(path, listing);
    if (!this.set.entries.has(folder)) {
      this.set.add(folder, { ...listings[0], dir: true, exclude: false });
    }
  }
}
