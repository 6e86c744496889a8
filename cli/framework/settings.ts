import { readText, reasonOf, RpmkitError, statIfExists } from "../../lib/base/mod.ts";

/** The user's folder for rpmkit: `config.toml`, templates, keys. */
export function configFolder(): string {
  const base = Deno.env.get("XDG_CONFIG_HOME") || `${Deno.env.get("HOME") ?? ""}/.config`;
  return `${base}/rpmkit`;
}

/** The content of `config.toml`. A key in a table is written with a dot: `lint.disable`. */
export class Settings {
  constructor(readonly file: string, private readonly table: Record<string, unknown>) {}

  string(key: string): string | undefined {
    const value = this.#find(key);
    if (value === undefined || typeof value === "string") return value;
    throw this.#mistyped(key, "a string in quotes");
  }

  strings(key: string): string[] | undefined {
    const value = this.#find(key);
    if (value === undefined) return undefined;
    if (Array.isArray(value) && value.every((item) => typeof item === "string")) return value;
    throw this.#mistyped(key, "a list of strings");
  }

  #find(key: string): unknown {
    return key.split(".").reduce<unknown>(
      (table, name) => (table as Record<string, unknown> | undefined)?.[name],
      this.table,
    );
  }

  #mistyped(key: string, type: string): RpmkitError {
    return new RpmkitError(`"${key}" must be ${type}`, { place: { file: this.file } });
  }
}

/** Reads the user's `config.toml`. With no such file there are no settings. */
export async function readSettings(): Promise<Settings> {
  const file = `${configFolder()}/config.toml`;
  if (!statIfExists(file)) return new Settings(file, {});
  const text = readText(file);
  const { parse } = await import("@std/toml");
  try {
    return new Settings(file, parse(text));
  } catch (error) {
    throw new RpmkitError(`Cannot read the settings: ${reasonOf(error).trim()}`, {
      place: { file },
    });
  }
}
