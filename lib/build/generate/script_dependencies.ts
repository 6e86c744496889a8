import { decodeBytes } from "../../base/mod.ts";
import { type Found, unversioned } from "./found.ts";

/** The words of a file's `#!` line. There are none where it has no such line. */
export function shebangWords(start: Uint8Array): string[] {
  if (start[0] !== 0x23 || start[1] !== 0x21) return [];
  return decodeBytes(start.subarray(2)).split(/[\n\0]/, 1)[0].split(/\s+/).filter(Boolean);
}

/** The interpreter of a script. Behind `env` it counts only if given by its full path. */
export function scriptDependencies(start: Uint8Array): Found {
  const words = shebangWords(start);
  const programs = words.slice(0, words[0]?.endsWith("/bin/env") ? 2 : 1);
  return { provides: [], requires: programs.filter((p) => p.startsWith("/")).map(unversioned) };
}
