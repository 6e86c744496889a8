import { RpmkitError } from "../../base/mod.ts";
import { normalizePythonName, pythonVersionToRpm } from "../../requirement/mod.ts";
import { specLine, specParagraphs, UNFILLED } from "../../spec/mod.ts";
import { type Project, readProject } from "./project.ts";
import { isCompiled, licenseFilesOf, modulesOf, scriptsOf } from "./project_contents.ts";
import * as facts from "./project_facts.ts";

/** A spec written for a Python project. */
export interface PythonSpec {
  /** The source package's name. */
  name: string;
  text: string;
  /** What is marked in the text for the packager to fill in or check, and why. */
  unknown: string[];
}

/** Lists something as unknown, and gives the mark that stands for it. */
type Mark = (what: string) => string;

/** A name that means nothing to rpm or to the shell. */
const PLAIN = /^\w[\w.+/-]*$/;
const DEVELOPMENT_EXTRA = /^(dev|devel|develop|development|docs?|lint|linting|tests?|testing)(-|$)/;

/** Epoch and Version. Unlike a dependency's version, a package's keeps its trailing zeros. */
function rpmVersion(upstream: string): { epoch?: string; version: string } | undefined {
  const parts = /^v?(?:(\d+)!)?(\d+(?:\.\d+)*)[\w.+-]*$/i.exec(upstream);
  if (!parts) return undefined;
  try {
    const suffix = pythonVersionToRpm(upstream).replace(/^(\d+:)?\d+(\.\d+)*/, "");
    return { epoch: parts[1], version: parts[2] + suffix };
  } catch (error) {
    if (error instanceof RpmkitError) return undefined;
    throw error;
  }
}

/** The Source tag with any comment before it, and the options that `%autosetup` needs. */
function sourceOf(
  { files, core }: Project,
  { name, upstream, version }: { name: string; upstream?: string; version: string },
  mark: Mark,
): { lines: string[]; setup: string } {
  const spelled = upstream === undefined || upstream === version ? "%{version}" : upstream;
  const pypi = (stem: string, extension: string): string => {
    const rest = extension !== "tar.gz" ? [spelled, extension] : [spelled];
    const words = rest.join() === "%{version}" ? [stem] : [stem, ...rest];
    return tag("Source", `%{pypi_source ${words.join(" ")}}`);
  };
  if (files.kind !== "sdist") {
    const stem = name.replaceAll("-", "_");
    const note = `Source: a ${files.kind} does not tell the sdist's name; the standard one is used`;
    return {
      lines: [`# ${mark(note)}: ${note}`, pypi(stem, "tar.gz")],
      setup: `-n ${stem}-${spelled}`,
    };
  }
  const { archive = "", folder } = files;
  const plain = (text: string, what: string): string =>
    PLAIN.test(text.replace("!", "")) ? text : mark(`${what}: rename ${JSON.stringify(text)}`);
  const setup = folder === undefined ? "-c" : `-n ${
    plain(folder, "The unpacked folder").replace(
      /^(.*?)-(\d.*)$/,
      (all, stem, rest) => rest === upstream ? `${stem}-${spelled}` : all,
    )
  }`;
  const [, base = "", extension] = /^(.*?)\.(tar\.gz|tgz|tar|zip)$/.exec(archive) ?? [];
  const stem = base.endsWith(`-${upstream}`) ? base.slice(0, -`-${upstream}`.length) : "";
  if (core && PLAIN.test(stem) && normalizePythonName(stem) === name) {
    return { lines: [pypi(stem, extension)], setup };
  }
  const note = "Source: the archive is not an sdist as PyPI names them; give its URL";
  return { lines: [`# ${mark(note)}: ${note}`, tag("Source", plain(archive, "Source"))], setup };
}

function tag(name: string, value: string): string {
  return `${name}:`.padEnd(16) + value;
}

/**
 * Writes a spec, to Fedora's Python guidelines, for a project's folder, sdist or wheel. It runs
 * none of the project's code. `name` replaces the source package's name.
 */
export async function pythonSpec(
  path: string,
  options: { name?: string } = {},
): Promise<PythonSpec> {
  const project = await readProject(path);
  const unknown: string[] = [];
  const mark: Mark = (what) => (unknown.push(what), UNFILLED);
  const note = (what: string): string => `# ${mark(what)}: ${what.replaceAll("%", "%%")}`;
  const plain = (names: string[], what: string): string[] =>
    [...new Set(names)].sort().map((name) =>
      PLAIN.test(name) ? name : mark(`${what}: ${JSON.stringify(name)} needs quoting`)
    );

  const stated = facts.field(project, "Name", "name") || options.name?.replace(/^python3?-/, "");
  if (!stated || !/^[a-z\d]([\w.-]*[a-z\d])?$/i.test(stated)) {
    throw new RpmkitError(
      stated
        ? `${path}: ${JSON.stringify(stated)} is not a valid name for a Python project`
        : `${path}: The project does not state its name. Give the package's name, or use an sdist`,
    );
  }
  const normal = normalizePythonName(stated), short = normal.replace(/^python-/, "");
  const name = options.name ?? `python-${short}`, binary = `python3-${short}`;
  const subpackage = name === binary ? "" : ` -n ${binary}`;

  const modules = plain(modulesOf(project, stated), "Module");
  const upstream = facts.versionOf(project, modules);
  const converted = upstream ? rpmVersion(upstream) : undefined;
  const version = converted?.version ?? mark(
    upstream
      ? `Version: ${JSON.stringify(upstream)} is not a PEP 440 version`
      : "Version: it is computed when the project is built; an sdist states it",
  );
  const summary = facts.field(project, "Summary", "description");
  const summaryLine = specLine(summary.replace(/(?<!\.)\.$/, "")) ||
    mark("Summary: none is stated");
  const description = specParagraphs(facts.descriptionOf(project) ?? summary) ||
    mark("Description: none is stated");
  const license = await facts.licenseOf(project);
  const spdx = license.spdx ?? mark(
    license.stated.length
      ? `License: no single SPDX expression follows from ${JSON.stringify(license.stated)}`
      : "License: none is named",
  );
  const url = specLine(facts.urlOf(project) ?? mark("URL: none is stated"));
  const source = sourceOf(
    project,
    { name: normal, upstream: converted && upstream, version },
    mark,
  );
  const compiled = isCompiled(project);
  const extras = plain(facts.extrasOf(project).map(normalizePythonName), "Extra")
    .filter((extra) => !DEVELOPMENT_EXTRA.test(extra));
  const scripts = scriptsOf(project), licenses = licenseFilesOf(project);
  const readme = facts.readmeOf(project);
  const rust = compiled && project.files.paths.some((file) => /(^|\/)Cargo\.toml$/.test(file));
  const cxx = compiled && project.files.paths.some((file) => /\.(cc|cpp|cxx)$/.test(file));
  const data = project.files.paths.some((file) => /^[^/]+\.data\/(data|headers)\//.test(file)) ||
    project.setup.has("data_files") || project.cfg.has("options.data_files") ||
    ["setuptools.data-files", "flit.external-data", "hatch.build.targets.wheel.shared-data"]
      .some((key) => project.toml(`tool.${key}`));

  const blocks: unknown[][] = [
    [
      tag("Name", specLine(name)),
      converted?.epoch && tag("Epoch", converted.epoch),
      tag("Version", version),
      tag("Release", "%autorelease"),
      tag("Summary", summaryLine),
    ],
    [tag("License", spdx), tag("URL", url), ...source.lines],
    [
      compiled === undefined && note("BuildArch: there is code to compile; if unused, set noarch"),
      compiled === false && tag("BuildArch", "noarch"),
      tag("BuildRequires", "python3-devel"),
      compiled && tag("BuildRequires", "gcc"),
      cxx && tag("BuildRequires", "gcc-c++"),
      rust && note("BuildRequires: add the Rust tools and crates"),
    ],
    ["%description", description],
    subpackage ? [`%package${subpackage}`, tag("Summary", summaryLine)] : [],
    subpackage ? [`%description${subpackage}`, description] : [],
    extras.length ? [`%pyproject_extras_subpkg -n ${binary} ${extras.join(" ")}`] : [],
    project.setup.has("extras_require") && !project.core
      ? [note("Extras: setup.py computes them; an sdist states them")]
      : [],
    ["%prep", `%autosetup -p1 ${source.setup}`],
    [
      "%generate_buildrequires",
      `%pyproject_buildrequires${extras.length ? ` -x ${extras.join(",")}` : ""}`,
    ],
    ["%build", "%pyproject_wheel"],
    [
      "%install",
      "%pyproject_install",
      `%pyproject_save_files ${licenses.recorded ? "-l" : "-L"} ${
        modules.join(" ") || mark("Modules: the installed ones could not be told")
      }`,
    ],
    ["%check", "%pyproject_check_import"],
    [
      `%files${subpackage} -f %{pyproject_files}`,
      ...licenses.recorded
        ? []
        : licenses.names.length
        ? plain(licenses.names, "License file").map((file) => `%license ${file}`)
        : [note("License file: none was found")],
      readme && `%doc ${plain([readme], "README")}`,
      ...plain(scripts.names, "Script").map((script) => `%{_bindir}/${script}`),
      !scripts.complete && note("Scripts: setup.py computes them; list them here"),
      data && note("Data files: list those installed outside the modules"),
    ],
    ["%changelog", "%autochangelog"],
  ];
  const text = blocks.map((lines) => lines.filter(Boolean).join("\n")).filter(Boolean).join("\n\n");
  return { name, text: `${text}\n`, unknown };
}
