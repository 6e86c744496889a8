import { encodeText, readText, replaceFile, statIfExists } from "../../base/mod.ts";
import {
  formatPythonRequirement,
  normalizePythonName,
  parsePythonRequirement,
} from "../../requirement/mod.ts";
import { applyOverrides, type Override, parseOverride } from "../overrides.ts";

function linesOf(file: string): string[] {
  return statIfExists(file) ? readText(file).split("\n").filter(Boolean) : [];
}

/** Checks overrides, and adds them to a file that holds one a line. */
export function patchDependency(file: string, overrides: string[]): void {
  const added = overrides.map((text) => text.split(":").map((part) => part.trim()).join(":"));
  for (const text of added) parseOverride(text);
  replaceFile(file, encodeText([...linesOf(file), ...added].map((line) => `${line}\n`).join("")));
}

/** The overrides in such a file that are not for build requirements alone. */
export function readRuntimeOverrides(file: string): Override[] {
  return linesOf(file).filter((line) => !line.endsWith(":br_only")).map(parseOverride);
}

/** A METADATA file with overrides applied to its `Requires-Dist` fields. The rest stays as it is. */
export function patchMetadata(text: string, overrides: readonly Override[]): string {
  const blank = text.search(/(?<=\n)\r?\n/);
  const end = blank < 0 ? text.length : blank;
  const fields = /^Requires-Dist:[ \t]*(([\w.-]+).*(?:\r?\n[ \t].*)*)(\r?\n)?/gim;
  return text.slice(0, end).replace(fields, (field, value, name, newline = "") => {
    if (!overrides.some((override) => override.name === normalizePythonName(name))) return field;
    const patched = applyOverrides(parsePythonRequirement(value.replace(/\r?\n/g, "")), overrides);
    return patched ? `Requires-Dist: ${formatPythonRequirement(patched)}${newline}` : "";
  }) + text.slice(end);
}
