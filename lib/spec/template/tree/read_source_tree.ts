import { readText, statIfExists } from "../../../base/mod.ts";
import { loadSpdx } from "../../license/mod.ts";
import { isPackageName, type ProjectFacts } from "../fill_template.ts";
import { readAutoconf } from "./read_autoconf.ts";
import { readCmake } from "./read_cmake.ts";
import { readMeson } from "./read_meson.ts";

/** In the order of preference, for a tree that has several. */
const SYSTEMS = [
  { file: "meson.build", types: ["meson"], read: readMeson },
  { file: "CMakeLists.txt", types: ["cmake"], read: readCmake },
  { file: "configure.ac", types: ["minimal", "lib"], read: readAutoconf },
  { file: "configure.in", types: ["minimal", "lib"], read: readAutoconf },
];

const COMPILERS = [
  ["c", "gcc"],
  ["cpp", "gcc-c++"],
  ["cxx", "gcc-c++"],
  ["fortran", "gcc-gfortran"],
  ["objc", "gcc-objc"],
  ["rust", "rust"],
  ["vala", "vala"],
];

/** A version as rpm orders it: a pre-release comes before its release. */
function rpmVersion(version = ""): string | undefined {
  const text = version.trim().replace(/^v/, "").replace(
    /(?<=\d)[-._]?(?=alpha|beta|rc|pre|dev)/i,
    "~",
  );
  return /^\d[\w.+~]*$/.test(text) ? text : undefined;
}

/** The text if it is an SPDX expression. A bare `GPL-2.0` leaves "only" or "or later" open. */
async function spdx(license?: string): Promise<string | undefined> {
  if (!license) return undefined;
  const { canonical, deprecated } = (await loadSpdx())(license);
  return deprecated.length === 0 ? canonical : undefined;
}

/**
 * What an autotools, CMake or Meson tree states, and the template for it; undefined for any other
 * path. Where a tree has several build systems, `type` picks one. Nothing in the tree is run.
 */
export async function readSourceTree(
  folder: string,
  type?: string,
): Promise<{ type: string; facts: ProjectFacts } | undefined> {
  const isFile = (name: string) => statIfExists(`${folder}/${name}`)?.isFile ?? false;
  const present = SYSTEMS.filter(({ file }) => isFile(file));
  const system = present.find(({ types }) => types.includes(type ?? "")) ?? present.at(0);
  if (!system) return undefined;
  const stated = system.read(readText(`${folder}/${system.file}`));
  const { name, versionFile, tools, languages } = stated;
  const files = Array.from(Deno.readDirSync(folder), (entry) => entry.name)
    .filter((file) => /^[\w.+-]+$/.test(file)).sort();
  const needsAutoreconf = tools !== undefined && !isFile("configure");
  return {
    type: tools && name?.startsWith("lib") ? "lib" : system.types[0],
    facts: {
      name: name && isPackageName(name) ? name : undefined,
      version: rpmVersion(
        versionFile && isFile(versionFile) ? readText(`${folder}/${versionFile}`) : stated.version,
      ),
      summary: stated.summary,
      license: await spdx(stated.license),
      url: stated.url?.match(/^(https?|ftp):\/\/\S+$/)?.[0],
      licenseFiles: files.filter((file) =>
        /^((un)?licen[cs]es?|copying\d?|notice)([-._]|$)/i.test(file)
      ),
      docFiles: files.filter((file) =>
        /^(readme|news|changelog|changes|authors)(\.|$)/i.test(file)
      ),
      buildRequires: [
        ...COMPILERS.filter(([language]) => languages.includes(language)).map((row) => row[1]),
        ...needsAutoreconf ? tools : [],
      ].sort(),
      looksFor: [...new Set(stated.looksFor)]
        .filter((found) => /^\w[\w.+-]*$/.test(found) && !/^(threads|pkgconfig)$/i.test(found)),
      needsAutoreconf,
    },
  };
}
