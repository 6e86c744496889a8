import { join } from "@std/path";
import { cleanText, readBytes, reasonOf, RpmkitError, statIfExists } from "../base/mod.ts";

/** A TOML table, as parsed. */
export type TomlTable = Record<string, unknown>;

/** A pyproject.toml. A table that the file lacks is undefined. */
export interface Pyproject {
  /** The file's name, for messages. */
  file: string;
  text: string;
  /** The whole document. */
  data: TomlTable;
  project?: TomlTable;
  buildSystem?: TomlTable;
  dependencyGroups?: TomlTable;
  tool?: TomlTable;
}

/** Whether a TOML value is a table. */
export function isTomlTable(value: unknown): value is TomlTable {
  return typeof value === "object" && value !== null && !Array.isArray(value) &&
    !(value instanceof Date);
}

/** Parses a pyproject.toml, however it was saved. `file` names it in errors. */
export async function parsePyproject(bytes: Uint8Array, file: string): Promise<Pyproject> {
  const text = cleanText(bytes, file);
  // Not `@std/toml`: 1.0.11 refuses valid files, such as one with `extras = {a = []}`.
  const { parse } = await import("smol-toml");
  let data: TomlTable;
  try {
    data = parse(text);
  } catch (error) {
    const [reason] = reasonOf(error).replace(/^Invalid TOML document: /, "").split("\n");
    const line = (error as { line?: number }).line;
    throw new RpmkitError(`Invalid TOML: ${reason}`, { place: { file, line } });
  }
  const table = (key: string): TomlTable | undefined => {
    const value = data[key];
    if (value === undefined || isTomlTable(value)) return value;
    throw new RpmkitError(`${key} must be a table: write [${key}]`, { place: { file } });
  };
  return {
    file,
    text,
    data,
    project: table("project"),
    buildSystem: table("build-system"),
    dependencyGroups: table("dependency-groups"),
    tool: table("tool"),
  };
}

/** The pyproject.toml of a folder, or undefined where it has none. */
export async function readPyproject(folder: string): Promise<Pyproject | undefined> {
  const file = join(folder, "pyproject.toml");
  return statIfExists(file) ? await parsePyproject(readBytes(file), file) : undefined;
}
