import { resolve } from "@std/path";
import { RpmkitError } from "../../base/mod.ts";
import { type EvaluatedSpec, listPackages } from "../../spec/mod.ts";
import type { BuildFile, CollectOptions, PackageFiles } from "./build_file.ts";
import { entriesOf } from "./match_paths.ts";
import { type ListingContext, PackageLister } from "./package_lister.ts";
import { readFileLists } from "./read_file_lists.ts";

/** The files and links under a folder of the build root. */
function installedFiles(buildRoot: string, folder = ""): string[] {
  return entriesOf(buildRoot + folder).flatMap(({ name, isDirectory, isFile, isSymlink }) => {
    if (isDirectory) return installedFiles(buildRoot, `${folder}/${name}`);
    return isFile || isSymlink ? [`${folder}/${name}`] : [];
  });
}

function checkLinks(files: BuildFile[], { buildRoot, errors, warn }: ListingContext): void {
  for (const { path, linkTo } of files) {
    if (!linkTo.startsWith("/")) continue;
    if (`${linkTo}/`.startsWith(`${buildRoot}/`)) {
      errors.push(`Symlink points to BuildRoot: ${path} -> ${linkTo}`);
    } else warn(`absolute symlink: ${path} -> ${linkTo}`);
  }
}

/**
 * Carries out each `%files` section against the build root, into which it copies the relative
 * names of `%doc` and `%license`. One error lists every bad line and missing file, or else every
 * file that no package takes.
 */
export async function collectFiles(
  spec: EvaluatedSpec,
  options: CollectOptions,
): Promise<PackageFiles[]> {
  const { macros } = spec;
  const { warn } = options;
  const buildRoot = resolve(options.buildRoot);
  if (!options.buildRoot || buildRoot === "/") {
    throw new RpmkitError("The build root is empty or /. Give it a folder of its own");
  }
  const errors: string[] = [];
  const complain = (name: string, message: string) => {
    if (/^(y|0*[1-9])/i.test(macros.expand(`%{?_${name}_terminate_build}`))) errors.push(message);
    else warn(message);
  };
  const buildDir = resolve(options.buildDir);
  const context = { macros, buildRoot, buildDir, warn, errors, complain };
  const listed = new Set<string>();
  const collected: PackageFiles[] = [];
  for (const target of listPackages(spec, { built: true })) {
    const lister = new PackageLister(target, context);
    lister.run(await readFileLists(target, context));
    const postfixes = spec.tags.filter((tag) =>
      tag.tag === "removepathpostfixes" && spec.packages[tag.package] === target
    ).flatMap(({ value }) => value.split(":")).filter(Boolean);
    const { files, twice } = lister.set.settle(lister.docDirs, postfixes);
    for (const path of twice) complain("duplicate_files", `File listed twice: ${path}`);
    checkLinks(files, context);
    for (const path of lister.set.entries.keys()) listed.add(path);
    collected.push({ package: target, files });
  }
  // A bad line leaves its files unpackaged, which would bury the cause.
  const left = errors.length ? [] : installedFiles(buildRoot).filter((path) => !listed.has(path));
  if (left.length > 0) {
    const lines = ["Installed (but unpackaged) file(s) found:", ...left.sort()];
    complain("unpackaged_files", lines.join("\n   "));
  }
  if (errors.length > 0) throw new RpmkitError(errors.join("\n"));
  return collected;
}
