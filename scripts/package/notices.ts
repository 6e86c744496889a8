import { existsSync } from "@std/fs";
import { dirname, join } from "@std/path";

interface Manifest {
  name: string;
  version: string;
  license: string;
  author?: string | { name: string };
  repository?: string | { url: string };
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

const PREFACE =
  `rpmkit's bundles hold the libraries below, unchanged but for being minified. Each is
published on npm under the name and version given, and stays under its own licence.

OpenPGP.js (openpgp) is under the GNU LGPL, version 3 or later, which adds permissions to the GNU
GPL, version 3 (https://www.gnu.org/licenses/gpl-3.0.txt). To use another version of it, put that
in node_modules/openpgp of rpmkit's source, and build or compile again.

wasmoon holds Lua (MIT, Lua.org and PUC-Rio). A build made with Deno's own import map holds Deno's
standard library (MIT, the Deno authors), and a compiled binary holds the Deno runtime (MIT).
`;

const readManifest = (folder: string): Manifest =>
  JSON.parse(Deno.readTextFileSync(join(folder, "package.json")));

/** The folder of a package as `from` sees it, in npm's layout or in Deno's. */
function locate(name: string, from: string): string {
  const folder = join(from, "node_modules", name);
  if (existsSync(folder)) return Deno.realPathSync(folder);
  if (dirname(from) === from) throw new Error(`The library ${name} is not installed`);
  return locate(name, dirname(from));
}

/** A package's licence files, or for want of any, what its README says from its licence on. */
function licenceText(folder: string): string {
  const read = (pattern: RegExp): string =>
    [...Deno.readDirSync(folder)].map(({ name }) => name).filter((name) => pattern.test(name))
      .sort().map((name) => Deno.readTextFileSync(join(folder, name)).trim()).join("\n\n");
  return read(/^(licen[cs]e|copying|notice)/i) ||
    (/^#+ .*licen[cs][^]*/im.exec(read(/^readme/i))?.[0] ?? "");
}

function notice(folder: string): string {
  const { name, version, license, author, repository } = readManifest(folder);
  return [
    "=".repeat(80),
    `${name} ${version} (${license})`,
    typeof author === "object" ? author.name : author,
    typeof repository === "object" ? repository.url : repository,
    `\n${licenceText(folder)}\n`,
  ].filter(Boolean).join("\n");
}

/** The licences of the project's libraries, and of theirs, to go with a bundle. */
export function notices(root: string): string {
  const direct = Object.keys(readManifest(root).devDependencies ?? {});
  const folders = new Set(
    direct.filter((name) => !name.startsWith("@types/")).map((name) => locate(name, root)),
  );
  for (const folder of folders) {
    for (const name of Object.keys(readManifest(folder).dependencies ?? {})) {
      if (!name.startsWith("@types/")) folders.add(locate(name, folder));
    }
  }
  return [PREFACE, ...[...folders].map(notice)].join("\n");
}
