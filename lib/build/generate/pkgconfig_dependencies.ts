import { basename, dirname } from "@std/path";
import { RpmkitError } from "../../base/mod.ts";
import { type Dependency, parseComparison, Sense } from "../../requirement/mod.ts";
import { type Found, unversioned } from "./found.ts";

/** The longest value in a pkg-config file, once its variables are expanded. */
export const MAX_PKGCONFIG_VALUE = 1_048_576;

/** Whether pkg-config would look for a file at this path. */
export function isPkgconfigPath(path: string): boolean {
  return path.endsWith(".pc") &&
    /\/(lib\w*(\/[^/]+-linux-[^/]+)?|share)\/pkgconfig\/[^/]+$/.test(path);
}

function readFields(text: string, path: string): Map<string, string> {
  const variables = new Map([["pcfiledir", dirname(path)]]);
  const fields = new Map<string, string>();
  for (const line of text.replaceAll("\\\n", "").split("\n")) {
    const match = /^\s*([\w.]+)\s*([:=])(.*)/.exec(line.replace(/(?<!\\)#.*/, ""));
    if (!match) continue;
    const [, name, separator, raw] = match;
    let length = 0;
    const value = raw.trim().replace(/\$\{([^{}]*)\}/g, (_, variable) => {
      const body = variables.get(variable) ?? "";
      length += body.length;
      if (length > MAX_PKGCONFIG_VALUE) throw new RpmkitError(`The value of ${name} is too long`);
      return body;
    });
    const field = name.toLowerCase();
    if (separator === "=") variables.set(name, value);
    else if (field.startsWith("requires")) fields.set(field, `${fields.get(field) ?? ""},${value}`);
    else fields.set(field, value);
  }
  return fields;
}

function readModules(list: string): Dependency[] {
  const entries = list.matchAll(/([^\s,<>=!]+)(?:\s*([<>=!]+)\s*([^\s,]*))?/g);
  return Array.from(entries, ([, module, operator, version]) => {
    const name = `pkgconfig(${module})`;
    if (!operator || !version) return unversioned(name);
    if (operator === "!=") return unversioned(`(${name} < ${version} or ${name} > ${version})`);
    const flags = parseComparison(operator);
    if (flags === undefined) {
      throw new RpmkitError(`"${operator}" after ${module} is no comparison`);
    }
    return { name, flags, version };
  });
}

/** The module that a `.pc` file describes, and those that it requires, privately too. */
export function pkgconfigDependencies(text: string, path: string): Found {
  const fields = readFields(text, path);
  const version = fields.get("version")?.split(/\s/)[0] ?? "";
  const name = `pkgconfig(${basename(path).slice(0, -".pc".length)})`;
  return {
    provides: [{ name, flags: version ? Sense.EQUAL : 0, version }],
    requires: [
      unversioned("/usr/bin/pkg-config"),
      ...readModules(`${fields.get("requires") ?? ""},${fields.get("requires.private") ?? ""}`),
    ],
  };
}
