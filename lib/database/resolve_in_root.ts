import { join } from "@std/path";
import { RpmkitError, statIfExists } from "../base/mod.ts";

/** How many symbolic links one path may lead through. */
export const MAX_PATH_LINKS = 40;

/**
 * Follows a path's symbolic links as if `root` were `/`, so that neither an absolute link nor `..`
 * leaves it. What does not exist is kept as written. The result is a path as seen inside the root.
 */
export function resolveInRoot(root: string, path: string): string {
  const ahead = path.split("/");
  const done: string[] = [];
  let links = 0;
  for (let part = ahead.shift(); part !== undefined; part = ahead.shift()) {
    if (part === "..") done.pop();
    if (part === "" || part === "." || part === "..") continue;
    const outside = join(root, ...done, part);
    if (!statIfExists(outside, { follow: false })?.isSymlink) {
      done.push(part);
      continue;
    }
    if (++links > MAX_PATH_LINKS) {
      throw new RpmkitError("Too many levels of symbolic links", { place: { file: outside } });
    }
    const target = Deno.readLinkSync(outside);
    if (target.startsWith("/")) done.length = 0;
    ahead.unshift(...target.split("/"));
  }
  return `/${done.join("/")}`;
}
