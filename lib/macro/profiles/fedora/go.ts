import type { MacroContext } from "../../macro_context.ts";
import { hasUnknown } from "../../unknown.ts";
import { type Call, defineFunction } from "../define_function.ts";
import { describeSource } from "./forge.ts";
import { NumberedMacros } from "./numbered_macros.ts";

/** The package name for an import path: `github.com/a/go-b/v2` is `golang-github-a-b-2`. */
function packageName(importPath: string): string {
  if (hasUnknown(importPath)) return importPath;
  const [host, ...path] = importPath.toLowerCase().replace(/^\w+:\/\/|\.git\/*$/g, "").split("/");
  const site = host.replace(/\.[^.]*$/, "").replace(/^git\./, "");
  // A dot separates words, except between digits.
  const words = ["golang", site, ...path].join("-").split(/[-_~]|(?<!\d)\.|\.(?!\d)/)
    .filter((word) => word !== "" && word !== "go");
  return words.filter((word, at) => /^\d+$/.test(word) || words.indexOf(word) === at)
    .map((word) => word.replace(/^v(?=[\d.]+$)/, "")).join("-");
}

/**
 * The name for an import path. A compatibility id sets an older version's package apart. From the
 * first `-L` on, a final version joins the word before it: `golang-github-a-b2`.
 */
function nameFor(call: Call, importPath: string, compatId = ""): string {
  if (call.has("L")) call.set("_go_joined_versions", "1");
  const name = compatId ? `compat-${packageName(importPath)}-${compatId}` : packageName(importPath);
  if (!call.value("_go_joined_versions")) return name;
  return name.replace(/(?<=\d)-(?=[\d.]+$)/, "_").replace(/-(?=[\d.]+$)/, "");
}

function gometa(call: Call): string {
  for (const macros of NumberedMacros.selected(call, "goipath")) {
    const path = macros.get("goipath");
    macros.offer("forgeurl", `https://${path}`);
    describeSource(macros);
    macros.offer("gourl", macros.get("forgeurl"));
    macros.offer("gosource", macros.get("forgesource"));
    macros.offer("goname", nameFor(call, path, macros.get("gocid")));
  }
  const arches = call.value(call.has("f") ? "golang_arches_future" : "golang_arches");
  return `BuildRequires: go-rpm-macros\nExclusiveArch: ${arches}\n`;
}

/** The macros of which any one asks for a subpackage. */
const PATH_KEYS = ["goipath", "goipaths", "goaltipaths"];

interface Subpackage {
  name: string;
  fileList: string;
  summary: string;
  header: string;
  description: string;
}

/** The packages that hold the sources, or that give them a second import path. */
function subpackages(macros: NumberedMacros, kind: "devel" | "alt"): Subpackage[] {
  const { call } = macros;
  const listed = call.known(macros.get(kind === "devel" ? "goipaths" : "goaltipaths"));
  const words = listed.match(/\S+/g) ?? [];
  const paths = kind === "devel" ? [words[0] ?? macros.get("goipath")].filter(Boolean) : words;
  const compatId = macros.get(`go${kind}cid`) || macros.get("gocid");
  return paths.map((path) => {
    const base = (kind === "alt" && !compatId ? "compat-" : "") + nameFor(call, path, compatId);
    const replaced = kind === "alt"
      ? call.expand(`Obsoletes: ${nameFor(call, path)}-devel < %{version}-%{release}\n`)
      : "";
    const text = macros.get(`go${kind}description`) || call.value("common_description");
    return {
      name: kind === "devel" && macros.get("godevelname") || `${base}-devel`,
      fileList: `%{goworkdir}/${base}-%{gofilelist}`,
      summary: macros.get(`go${kind}summary`) || call.expand("%{summary}"),
      header: replaced + macros.get(`go${kind}header`),
      description: `${text}\n\nThe Go sources to build with, imported as ${path}.`,
    };
  });
}

function declare({ name, summary, header, description }: Subpackage): string {
  return `%package -n ${name}\nSummary: ${summary}\nBuildRequires: go-rpm-macros\n` +
    `BuildArch: noarch\n${header}\n%description -n ${name}\n${description}\n`;
}

function files({ name, fileList }: Subpackage): string {
  return `%files -n ${name} -f "${fileList}"\n`;
}

/** `%gometa`, `%gorpmname`, and the macros that declare a Go library's packages. */
export function defineGo(context: MacroContext): void {
  const origin = { file: "<fedora>/go" };
  context.set("gopath", "%{_datadir}/gocode", { origin });
  context.set("go_compiler", "1", { origin });
  defineFunction(context, "gometa", "az:svifL", gometa);
  defineFunction(
    context,
    "gorpmname",
    "Lc:",
    (call) => nameFor(call, call.args[0] ?? "", call.option("c")),
  );
  for (const [suffix, write] of [["pkg", declare], ["files", files]] as const) {
    const section = (sets: NumberedMacros[], kind: "devel" | "alt") =>
      sets.flatMap((macros) => subpackages(macros, kind)).map(write).join("");
    for (const kind of ["devel", "alt"] as const) {
      defineFunction(
        context,
        `go${kind}${suffix}`,
        "z:av",
        (call) => section(NumberedMacros.selected(call, ...PATH_KEYS), kind),
      );
    }
    defineFunction(context, suffix === "pkg" ? "gopkg" : "gopkgfiles", "av", (call) => {
      const sets = NumberedMacros.all(call, ...PATH_KEYS);
      return section(sets, "devel") + section(sets, "alt");
    });
  }
}
