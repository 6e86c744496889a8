import { isWithin } from "../../base/mod.ts";
import { basename, dirname, join, resolve } from "@std/path";

const SYSTEM =
  /^(\/private)?\/(((usr|bin|sbin|lib|lib32|lib64|etc|boot|proc|sys)(\/[^/]+){0,2})|(var|home|Users|run|dev|mnt|media)\/[^/]+|var\/lib\/rpm|tmp|var)$/;

/** An absolute path with the links resolved in as much of it as exists. */
export function realLocation(path: string): string {
  try {
    return Deno.realPathSync(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? resolve(path) : join(realLocation(parent), basename(path));
  }
}

/**
 * Why a build must not empty this folder, or undefined if it may. `kept` names, by what they are,
 * the paths that must survive. It touches no file, unless `locate` does.
 */
export function folderDanger(
  folder: string,
  kept: Record<string, string>,
  locate: (path: string) => string = resolve,
): string | undefined {
  if (folder.trim() === "") return "it is empty";
  if (folder.includes("%{")) return "it holds an undefined macro";
  if (!folder.startsWith("/")) return "it is not an absolute path";
  const real = locate(folder);
  if (real === "/") return "it is the root folder";
  if (dirname(real) === "/" || SYSTEM.test(real)) return "it is a folder of the system";
  for (const [what, path] of Object.entries(kept)) {
    if (path !== "" && isWithin(locate(path), real)) return `it holds ${what}`;
  }
}
