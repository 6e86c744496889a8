import { basename, dirname, join, resolve } from "@std/path";
import { fileError, RpmkitError, temporaryName } from "../base/mod.ts";
import { resolveInRoot } from "../database/mod.ts";
import { filesOf, Tag } from "../header/mod.ts";
import type { MacroContext } from "../macro/mod.ts";
import { extractPackage } from "../package/mod.ts";
import { type IncomingPackage, withPayload } from "./gather_packages.ts";

/** The file flag that marks a source package's spec. */
const SPECFILE = 1 << 5;

/** Renames a file into place. Where that would cross file systems, a copy is renamed. */
function move(from: string, to: string): void {
  try {
    Deno.renameSync(from, to);
  } catch (error) {
    if ((error as { code?: string }).code !== "EXDEV") throw fileError(error, "write", to);
    const copy = temporaryName(to);
    Deno.copyFileSync(from, copy);
    Deno.renameSync(copy, to);
  }
}

/** Puts a source package's spec in `%_specdir` and the rest in `%_sourcedir`. Gives the spec. */
export async function installSource(
  incoming: IncomingPackage,
  macros: MacroContext,
  { root = "/", test = false, noDigest = false } = {},
): Promise<string> {
  const { header, name } = incoming.pkg;
  const refuse = (message: string): never => {
    throw new RpmkitError(message, { place: { file: name } });
  };
  const files = filesOf(header);
  const spec = files.find(({ flags }) => flags & SPECFILE) ??
    files.find(({ path }) => path.endsWith(".spec")) ?? refuse("The source package has no spec");
  const layer = macros.layer();
  const tags = { name: Tag.NAME, version: Tag.VERSION, release: Tag.RELEASE };
  for (const [macro, tag] of Object.entries(tags)) {
    const value = header.string(tag) ?? "";
    if (/\/|^\.\.$/.test(value)) refuse(`Its ${macro} "${value}" cannot be part of a path`);
    layer.set(macro, value.replaceAll("%", "%%"));
  }
  const [sources, specs] = ["_sourcedir", "_specdir"].map((macro) => {
    if (!layer.isDefined(macro)) refuse(`%${macro} is not defined`);
    return join(root, resolveInRoot(root, resolve(layer.expand(`%{${macro}}`))));
  });
  const target = join(specs, basename(spec.path));
  if (test) return target;
  for (const folder of [sources, specs]) Deno.mkdirSync(folder, { recursive: true });
  const staging = Deno.makeTempDirSync({ dir: sources, prefix: ".installrpm-" });
  try {
    await withPayload(incoming, (pkg) => extractPackage(pkg, staging, { noDigest }));
    for (const file of files) {
      const from = join(staging, file.path);
      if (dirname(from) !== staging) refuse(`A source package cannot hold the path ${file.path}`);
      move(from, file === spec ? target : join(sources, basename(from)));
    }
  } finally {
    Deno.removeSync(staging, { recursive: true });
  }
  return target;
}
