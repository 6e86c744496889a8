import { normalize } from "@std/path";
import { licenseToSpdx } from "../../spec/mod.ts";
import { cfgList, entriesOf, type Project, stringsOf } from "./project.ts";

/** A one-line field, by its names in core metadata, pyproject.toml and setuptools. */
export function field(project: Project, core: string, toml: string, setup = toml): string {
  const stated = project.cfg.get("metadata")?.get(setup)?.replaceAll("%%", "%");
  return stringsOf([
    project.core?.get(core),
    project.toml(`project.${toml}`),
    project.toml(`tool.poetry.${toml}`),
    project.setup.get(setup)?.[0],
    /^(attr|file):/.test(stated ?? "") ? undefined : stated,
  ]).find((value) => value !== "UNKNOWN")?.trim() ?? "";
}

function moduleFiles(module: string): string[] {
  const path = module.replaceAll(".", "/");
  return ["", "src/"].flatMap((root) => [`${root}${path}/__init__.py`, `${root}${path}.py`]);
}

/** The upstream version. A dynamic one is found where a file states it once, as a plain string. */
export function versionOf(project: Project, modules: string[]): string | undefined {
  const { toml, files, backend, core } = project;
  const fromGit = toml("tool.poetry-dynamic-versioning.enable") === true;
  if (fromGit && !core) return undefined;
  const stated = field(project, "Version", "version");
  if (stated) return stated;
  const directive = (kind: string): string | undefined =>
    stringsOf(toml(`tool.setuptools.dynamic.version.${kind}`))[0] ??
      new RegExp(`^${kind}:\\s*(.+)`).exec(project.cfg.get("metadata")?.get("version") ?? "")?.[1];
  const file = directive("file");
  if (file) return files.read(normalize(file))?.trim();
  const attribute = /^(.+)\.(\w+)$/.exec(directive("attr") ?? "");
  const candidates = attribute
    ? moduleFiles(attribute[1])
    : backend.startsWith("flit")
    ? modules.flatMap(moduleFiles)
    : toml("tool.hatch.version.pattern")
    ? []
    : stringsOf(toml("tool.hatch.version.path") ?? toml("tool.pdm.version.path"));
  const text = candidates.map((name) => files.read(normalize(name))).find(Boolean) ?? "";
  const variable = attribute?.[2] ?? "(?:__version__|VERSION)";
  const values = [...text.matchAll(new RegExp(`^[ \\t]*${variable} *(?:: *str *)?=(.*)`, "gm"))];
  return values.length === 1 ? /^ *(["'])([^"']+)\1\s*(#.*)?$/.exec(values[0][1])?.[2] : undefined;
}

/** The home page, or failing that the repository or the manual. */
export function urlOf(project: Project): string | undefined {
  const split = (separator: RegExp) => (line: string): [string, unknown] => {
    const [, label = "", url] = separator.exec(line) ?? [];
    return [label, url];
  };
  const urls: [string, unknown][] = [
    ["homepage", field(project, "Home-page", "homepage", "url")],
    ...(project.core?.getAll("Project-URL") ?? []).map(split(/^([^,]*),\s*(.*)/)),
    ...cfgList(project, "metadata", "project_urls").map(split(/^([^=]*)=\s*(.*)/)),
    ...["project.urls", "tool.poetry", "tool.poetry.urls"].map(project.toml).flatMap(entriesOf),
  ];
  return [/^home/i, /^(source|repo|github|code)/i, /^doc/i]
    .flatMap((wanted) => stringsOf(urls.filter(([label]) => wanted.test(label)).map((u) => u[1])))
    .find((url) => /^https?:\/\/\S+$/.test(url));
}

/** The licence in SPDX, if the project leaves no doubt, and what the project calls it. */
export async function licenseOf(project: Project): Promise<{ spdx?: string; stated: string[] }> {
  const text = stringsOf([
    project.core?.get("License-Expression"),
    project.toml("project.license.text"),
    field(project, "License", "license"),
  ]).slice(0, 1).filter((value) => !value.trim().includes("\n"));
  const classifiers = [
    ...new Set([
      ...project.core?.getAll("Classifier") ?? [],
      ...stringsOf(project.toml("project.classifiers") ?? project.toml("tool.poetry.classifiers")),
      ...cfgList(project, "metadata", "classifiers"),
      ...project.setup.get("classifiers") ?? [],
    ]),
  ].filter((name) => name.startsWith("License ::") && name !== "License :: OSI Approved");
  // Several classifiers do not say whether all apply or any one, and none overrides a stated name.
  const source = text[0] ?? (classifiers.length === 1 ? classifiers[0] : "");
  return { spdx: await licenseToSpdx(source), stated: [...text, ...classifiers] };
}

/** The project's README file. */
export function readmeOf({ toml, files }: Project): string | undefined {
  const named = ["project.readme", "project.readme.file", "tool.poetry.readme"].map(toml);
  return named.flatMap(stringsOf).find((name) => files.paths.includes(name)) ??
    files.paths.find((name) => /^README(\.\w+)?$/i.test(name));
}

/** The long description's first paragraph of prose: no heading, badge, list, code or lead-in. */
export function descriptionOf(project: Project): string | undefined {
  const text = project.core?.description || stringsOf(project.toml("project.readme.text"))[0] ||
    project.files.read(readmeOf(project) ?? "") || "";
  // Prose further down is about something else, such as installing.
  const [opening] = text.replace(/^```[^]*?^```/gm, "").split(
    /^#* *(?:install|usage|licen[cs]e)/im,
  );
  return opening.replace(/^#+ .*|^.+\n[=~-]{3,}$/gm, "").split(/\n\s*\n/).slice(0, 8)
    .filter((block) => !/^\n*( {2}|\t)/.test(block))
    .map((block) =>
      block.trim().slice(0, 4000).replace(/(?<!!)\[([^\][]+)\](\([^)]*\)|\[[^\]]*\])/g, "$1")
        .replace(/`([^`<]+?)\s*<[^>]*>`_+/g, "$1").replace(/`_+(?!\w)|`+|\*\*/g, "")
    )
    .find((block) => /^[\p{L}\d][^]*\s[^]*[.!]$/u.test(block) && !/[<|]|!\[/.test(block));
}

/** The names of the project's extras, as it spells them. */
export function extrasOf(project: Project): string[] {
  return [
    ...project.core?.getAll("Provides-Extra") ?? [],
    ...["project.optional-dependencies", "tool.poetry.extras"].map(project.toml)
      .flatMap(entriesOf).map(([name]) => name),
    ...project.cfg.get("options.extras_require")?.keys() ?? [],
  ].filter((name) => name && !name.startsWith(":"));
}
