import { RpmkitError } from "../../../base/mod.ts";
import type { MacroContext } from "../../macro_context.ts";
import { type Call, defineFunction } from "../define_function.ts";
import type { Release } from "../release.ts";

/** A project's name as dependencies spell it. */
function canonical(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9[\]]+/g, "-");
}

function pypiSource(call: Call): string {
  const name = call.known(
    call.args[0] ?? (call.value("srcname") || call.value("pypi_name") || call.expand("%name")),
  );
  const version = call.args[1] ?? call.expand("%version").replaceAll("~", "");
  const extension = call.args[2] ?? call.value("__pypi_default_extension");
  return `${call.value("__pypi_url")}${name[0]}/${name}/${name}-${version}.${extension}`;
}

function pyProvides(call: Call): string {
  const name = call.argument(0);
  if (!name) throw new RpmkitError("%py_provides needs the name to provide");
  const versioned = `python${call.value("__default_python3_pkgversion")}-`;
  const names = name.startsWith("python3-")
    ? [name, versioned + name.slice(8), `python-${name.slice(8)}`]
    : name.startsWith(versioned)
    ? [name, ...["python-", "python3-"].map((prefix) => prefix + name.slice(versioned.length))]
    : [name];
  return names.map((other) => `Provides: ${other} = ${call.evr()}\n`).join("");
}

function extrasSubpackages(call: Call): string {
  const base = call.option("n");
  const extras = call.args.flatMap((word) => call.known(word).split(",")).filter(Boolean);
  if (!base || extras.length === 0 || [..."ifF"].filter((flag) => call.has(flag)).length !== 1) {
    throw new RpmkitError("%python_extras_subpkg needs -n NAME, one of -i, -f and -F, and extras");
  }
  return extras.map((extra) => {
    const name = `${base}+${extra}`;
    const list = call.has("f") ? ` -f ${call.option("f")}` : "";
    return [
      `%package -n ${name}`,
      `Summary: Metapackage for ${base}: ${extra} extras`,
      `Requires: ${base} = ${call.evr()}`,
      ...call.has("a") ? ["BuildArch: noarch"] : [],
      `%description -n ${name}`,
      `Installs what the "${extra}" extra of ${base} needs. It holds no code.\n`,
      ...call.has("F") ? [] : [`%files -n ${name}${list}`],
      ...call.has("i") ? [`%ghost ${call.option("i")}`] : [],
      "\n",
    ].join("\n");
  }).join("");
}

/** The Python macros that compute their text. The plain ones are in `python.macros`. */
export function definePython(context: MacroContext, release: Release): void {
  context.set("__default_python3_version", release.python, {
    origin: { file: "<fedora>/python" },
  });
  const dists = (call: Call, python: string) =>
    call.args.map((name) => `python${python}dist(${canonical(call.known(name))}) `).join("");
  defineFunction(context, "py_dist_name", "", (call) => canonical(call.argument(0) ?? ""));
  defineFunction(context, "py2_dist", "", (call) => dists(call, "2"));
  defineFunction(context, "py3_dist", "", (call) => dists(call, call.value("python3_pkgversion")));
  defineFunction(context, "pypi_source", "", pypiSource);
  defineFunction(context, "py_provides", "", pyProvides);
  defineFunction(context, "python_extras_subpkg", "n:i:f:FaA", extrasSubpackages);
}
