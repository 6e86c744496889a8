import { dirname, resolve } from "@std/path";
import { fileError, RpmkitError, statIfExists, temporaryName } from "../../base/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";
import { groupHardLinks, installAs, type RootEntry } from "./root_entries.ts";

/** Pages in these formats stay as they are. */
const OTHER_COMPRESSION = /\.(bz2|xz|lzma|zst|Z)$/;

const gzipName = (name: string): string => name.endsWith(".gz") ? name : `${name}.gz`;

/** Makes the test of whether an installed path is that of a man or info page. */
function pageTest(macros: MacroContext): (path: string) => boolean {
  const folders = (kind: string) =>
    [`%{?_${kind}dir}`, `%{?_prefix}/share/${kind}`, `/usr/share/${kind}`, `/usr/${kind}`]
      .map((folder) => `${macros.expand(folder)}/`).filter((folder) => folder !== "/");
  const man = folders("man"), info = folders("info");
  return (path) =>
    (man.some((f) => path.startsWith(f) && /^([^/]+\/)?man[^/]+\//.test(path.slice(f.length))) ||
      info.some((f) => path.startsWith(f) && path !== `${f}dir`)) && !OTHER_COMPRESSION.test(path);
}

/**
 * Gzips the man and info pages, with no name or time in the result, so a page that came gzipped is
 * done afresh. Hard links stay linked, and symbolic links are renamed and pointed at the new names.
 */
export async function compressPages(
  macros: MacroContext,
  buildRoot: string,
  entries: RootEntry[],
): Promise<void> {
  const isPage = pageTest(macros);
  const pages = entries.filter(({ path }) => isPage(path));
  if (pages.length === 0) return;
  const { gunzipSync, gzipSync } = await import("fflate/browser");
  const links = new Map(
    entries.filter(({ isSymlink }) => isSymlink)
      .map(({ path, source }) => [path, Deno.readLinkSync(source)]),
  );
  /** Whether a chain of links ends in a page, which may be another package's. */
  const leadsToPage = (start: string) => {
    const seen = new Set<string>();
    let path = start;
    while (links.has(path) && isPage(path) && !seen.has(path)) {
      seen.add(path);
      path = resolve(dirname(path), links.get(path)!);
    }
    return isPage(path) && !statIfExists(buildRoot + path, { follow: false })?.isDirectory;
  };
  const files = pages.filter(({ isSymlink }) => !isSymlink);
  const pageLinks = pages.filter(({ path, isSymlink }) => isSymlink && leadsToPage(path));
  for (const { path, source } of [...files, ...pageLinks]) {
    if (gzipName(path) !== path && statIfExists(gzipName(source), { follow: false })) {
      throw new RpmkitError(`Cannot compress ${path}: ${path}.gz is installed too. Remove one`);
    }
  }
  for (const { sources, info } of groupHardLinks(files)) {
    try {
      const bytes = Deno.readFileSync(sources[0]);
      const gzipped = bytes[0] === 0x1f && bytes[1] === 0x8b;
      const temporary = temporaryName(sources[0]);
      Deno.writeFileSync(
        temporary,
        gzipSync(gzipped ? gunzipSync(bytes) : bytes, { level: 9, mtime: 0 }),
      );
      installAs(temporary, sources.map(gzipName), info);
      for (const source of sources) if (gzipName(source) !== source) Deno.removeSync(source);
    } catch (error) {
      throw fileError(error, "compress", sources[0]);
    }
  }
  for (const { path, source } of pageLinks) {
    Deno.removeSync(source);
    Deno.symlinkSync(gzipName(links.get(path)!), gzipName(source));
  }
}
