/** The part of `@std/path` in use, for POSIX paths. */
// @ts-types="@types/path-browserify"
import posix from "path-browserify";

export const { basename, dirname, extname, isAbsolute, join, normalize } = posix;

export function resolve(...paths: string[]): string {
  return paths.some(isAbsolute) ? posix.resolve(...paths) : posix.resolve(Deno.cwd(), ...paths);
}

export function relative(from: string, to: string): string {
  return posix.relative(resolve(from), resolve(to));
}

export function fromFileUrl(url: string | URL): string {
  return decodeURIComponent(new URL(url).pathname);
}
