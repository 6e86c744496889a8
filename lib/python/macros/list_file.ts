import { join } from "@std/path";

/** Where the macros keep a list: for a named distribution, or else for the only one. */
export function listFile(
  folder: string,
  kind: "record" | "ghost" | "modules",
  distName = "",
): string {
  return join(folder, [kind, ...distName.toLowerCase().match(/[a-z0-9]+/g) ?? []].join("-"));
}
