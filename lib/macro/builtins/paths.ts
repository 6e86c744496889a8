import type { Builtin } from "../definition.ts";
import { unary } from "./unary.ts";

function trimSlashes(path: string): string {
  let end = path.length;
  while (end > 1 && path[end - 1] === "/") end--;
  return path.slice(0, end);
}

function basename(path: string): string {
  const trimmed = trimSlashes(path);
  return trimmed.slice(trimmed.lastIndexOf("/") + 1) || trimmed || ".";
}

function dirname(path: string): string {
  const trimmed = trimSlashes(path);
  const parent = trimmed.slice(0, trimmed.lastIndexOf("/") + 1);
  // POSIX lets exactly two leading slashes have a meaning of their own.
  return parent === "//" || path === "//" ? "//" : trimSlashes(parent) || ".";
}

function suffix(path: string): string {
  const dot = path.lastIndexOf(".");
  return dot < 0 ? "" : path.slice(dot + 1);
}

function urlToPath(url: string): string {
  return url === "-" ? "/" : url.replace(/^(?:file|ftp|hkp|https?):\/\/[^/]*/, "") || "/";
}

/** The built-ins that take paths apart. */
export function pathBuiltins(): Record<string, Builtin> {
  return {
    basename: unary(basename),
    dirname: unary(dirname),
    suffix: unary(suffix),
    url2path: unary(urlToPath),
    u2p: unary(urlToPath),
  };
}
