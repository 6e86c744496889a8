import { basename, normalize } from "@std/path";
import { cfgList, entriesOf, type Project, stringsOf } from "./project.ts";
import { parseSetupCfg } from "./setup_files.ts";

const NOT_INSTALLED = /^(tests?|testing|docs?|examples?|benchmarks?|scripts|tools|setup|conftest)$/;

/** The top-level modules and packages, namespaces too, that lie in a folder. */
function modulesUnder(paths: string[], root: string): string[] {
  const prefix = root === "" || root === "." ? "" : `${normalize(root).replace(/\/$/, "")}/`;
  return paths.filter((path) => path.startsWith(prefix)).flatMap((path) =>
    /^(\w+)(\/.*\.(pyi?|pyx|so)|\.pyx?|(\.[\w-]+)?\.so)$/.exec(path.slice(prefix.length))?.[1] ?? []
  );
}

/** The top-level names that the project installs. None means that they are not known. */
export function modulesOf(project: Project, name: string): string[] {
  const { files: { paths, kind }, toml, setup } = project;
  if (kind === "wheel") {
    return modulesUnder(paths.map((path) => path.replace(/^[^/]+\.data\/p\w+lib\//, "")), "");
  }
  const recorded = project.info("top_level.txt")?.match(/^[^\s/]+/gm);
  if (recorded) return recorded;
  const poetry = [toml("tool.poetry.packages")].flat().map((item) =>
    Object.fromEntries(entriesOf(item))
  ).filter(({ format }) => !format || stringsOf(format).includes("wheel"));
  const declared = [
    ...stringsOf(toml("tool.flit.module.name")),
    ...poetry.flatMap(({ include, to }) => stringsOf(to ?? include)),
    ...stringsOf(toml("tool.hatch.build.targets.wheel.packages")).map((path) => basename(path)),
    ...["packages", "py-modules"].flatMap((key) => stringsOf(toml(`tool.setuptools.${key}`))),
    ...["packages", "py_modules"].flatMap((key) => [
      ...cfgList(project, "options", key).filter((item) => !item.endsWith(":")),
      ...setup.get(key) ?? [],
    ]),
  ].map((module) => module.split(/[./]/)[0]);
  if (declared.length) return declared;
  const discovers = project.backend.startsWith("setuptools");
  const own = name.toLowerCase().replace(/[-.]+/g, "_");
  const roots = [
    ...stringsOf(toml("tool.setuptools.packages.find.where")),
    ...cfgList(project, "options.packages.find", "where"),
  ];
  for (const root of [...roots, "src", "", "lib"]) {
    const found = [...new Set(modulesUnder(paths, root))].filter((one) => !NOT_INSTALLED.test(one));
    if (discovers && found.length && (root !== "" || found.length === 1)) return found;
    const named = found.filter((one) => [own, name.split(".")[0]].includes(one.toLowerCase()));
    if (named.length) return named;
  }
  return [];
}

/** The programs that the project installs, and whether setup.py may add more. */
export function scriptsOf(project: Project): { names: string[]; complete: boolean } {
  const { toml, files, setup, setupPy } = project;
  const recorded = project.info("entry_points.txt");
  const points = parseSetupCfg(recorded ?? "");
  const names = [
    ...["console_scripts", "gui_scripts"].flatMap((group) => [
      ...points.get(group)?.keys() ?? [],
      ...cfgList(project, "options.entry_points", group).map((line) => line.split("=")[0].trim()),
    ]),
    ...["project.scripts", "project.gui-scripts", "tool.poetry.scripts", "tool.flit.scripts"]
      .map(toml).flatMap(entriesOf).map(([name]) => name),
    ...[
      ...files.paths.filter((path) => /^[^/]+\.data\/scripts\//.test(path)),
      ...stringsOf(toml("tool.setuptools.script-files")),
      ...cfgList(project, "options", "scripts"),
      ...setup.get("scripts") ?? [],
    ].map((path) => basename(path)),
  ];
  const computed = (setup.has("scripts") && !setup.get("scripts")) ||
    (recorded === undefined && /(console|gui)_scripts/.test(setupPy));
  return { names, complete: !computed };
}

/** Whether the project has extension modules; undefined where it has C, but builds none openly. */
export function isCompiled({ files, info, toml, backend, setupPy }: Project): boolean | undefined {
  if (files.kind === "wheel") {
    return !/^Tag: *\S+-none-any\s*$/m.test(info("WHEEL") ?? "") ||
      files.paths.some((path) => path.endsWith(".so"));
  }
  if (
    /\b(ext_modules|rust_extensions|cffi_modules)\b/.test(setupPy) ||
    toml("tool.setuptools.ext-modules") || toml("tool.setuptools-rust") ||
    /^(maturin|scikit_build)/.test(backend)
  ) return true;
  const sources = files.paths.some((path) =>
    /\.(c|cc|cpp|cxx|pyx|rs|f90|so)$/.test(path) && !NOT_INSTALLED.test(path.split("/")[0])
  );
  if (!sources) return false;
  return backend === "mesonpy" || toml("tool.poetry.build") ? true : undefined;
}

/** The licence files, and whether the back end records them for `%pyproject_save_files -l`. */
export function licenseFilesOf(project: Project): { names: string[]; recorded: boolean } {
  const { core, toml, files, backend } = project;
  const usual = files.paths.filter((path) => /^(LICEN[CS]E|COPYING)([^/]*|S\/[^/]+)$/i.test(path));
  const named = stringsOf(toml("project.license.file")).filter((one) => files.paths.includes(one));
  const recorded = core
    ? core.getAll("License-File").length > 0
    : stringsOf(toml("project.license-files")).length > 0 ||
      (/^(setuptools|hatchling)/.test(backend) &&
        usual.some((path) => /^(LICEN[CS]E|COPYING)[^/]*$/.test(path)));
  const packed = files.paths.flatMap((path) =>
    /^[^/]+\.dist-info\/((?:LICEN[CS]E|COPYING)[^/]*)$/.exec(path)?.[1] ?? []
  );
  return { names: [...usual, ...named, ...packed], recorded };
}
