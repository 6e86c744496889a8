import { readText, statIfExists, UsageError } from "../../base/mod.ts";
import r from "./builtin/R.spec" with { type: "text" };
import cmake from "./builtin/cmake.spec" with { type: "text" };
import dummy from "./builtin/dummy.spec" with { type: "text" };
import lib from "./builtin/lib.spec" with { type: "text" };
import meson from "./builtin/meson.spec" with { type: "text" };
import minimal from "./builtin/minimal.spec" with { type: "text" };
import ocaml from "./builtin/ocaml.spec" with { type: "text" };
import perl from "./builtin/perl.spec" with { type: "text" };
import phpPear from "./builtin/php-pear.spec" with { type: "text" };
import python from "./builtin/python.spec" with { type: "text" };
import ruby from "./builtin/ruby.spec" with { type: "text" };

function builtins(): Map<string, string> {
  const named = { minimal, dummy, lib, cmake, meson, python, perl, ruby, ocaml };
  return new Map(Object.entries({ ...named, pyproject: python, R: r, "php-pear": phpPear }));
}

/** The user's templates by type: `TYPE.spec`, or `spectemplate-TYPE.spec` as in rpmdevtools. */
function userTemplates(folder?: string): Map<string, string> {
  if (!folder || !statIfExists(folder)?.isDirectory) return new Map();
  const files = Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();
  return new Map(
    files.filter((file) => /^[^.].*\.spec$/.test(file))
      .map((file) => [file.replace(/^spectemplate-|\.spec$/g, ""), `${folder}/${file}`]),
  );
}

/** The built-in types and those in the user's folder, sorted. */
export function templateTypes(folder?: string): string[] {
  return [...new Set([...builtins().keys(), ...userTemplates(folder).keys()])].sort();
}

/** A template's text. One in the user's folder hides the built-in one. */
export function findTemplate(type: string, folder?: string): string {
  const file = userTemplates(folder).get(type);
  const text = file ? readText(file).replace(/[^\n]$/, "$&\n") : builtins().get(type);
  if (text !== undefined) return text;
  throw new UsageError(`There is no template "${type}". Use ${templateTypes(folder).join(", ")}`);
}

/** The type that a package's name suggests. */
export function guessType(name: string, folder?: string): string {
  if (/^[Pp]ython/.test(name)) return "python";
  if (/^ruby(gem)?-/.test(name)) return "ruby";
  const prefixed = /^(perl|R|ocaml|php-pear)-/.exec(name)?.[1];
  if (prefixed) return prefixed;
  if (/^lib|-libs?$/.test(name)) return "lib";
  return name === "dummy" || userTemplates(folder).has(name) ? name : "minimal";
}
