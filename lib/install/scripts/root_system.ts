import { join } from "@std/path";
import { RpmkitError } from "../../base/mod.ts";
import { resolveInRoot } from "../../database/mod.ts";
import { hostSystem, type LuaSystem } from "../../macro/mod.ts";
import { inRoot } from "./chroot.ts";

/** Files and processes for Lua, as a process would see them after a chroot into `root`. */
export function rootSystem(root: string): LuaSystem {
  const resolve = (path: string | URL): string => {
    try {
      return resolveInRoot(root, String(path));
    } catch (error) {
      if (!(error instanceof RpmkitError)) throw error;
      const code = /symbolic links/.test(error.message) ? "ELOOP" : "EIO";
      throw Object.assign(new Error(error.message), { code });
    }
  };
  /** Where a path leads. */
  const target = (path: string | URL) => join(root, resolve(path));
  /** Where a path itself lies, even if it is a symbolic link. */
  const entry = (path: string | URL): string => {
    const [, folder, name] = /^(.*)\/([^/]+)\/*$/s.exec(String(path)) ?? [];
    return !name || name === "." || name === ".." ? target(path) : join(target(folder), name);
  };
  return {
    cwd: () => "/",
    openSync: (path, options) => Deno.openSync(target(path), options),
    statSync: (path) => Deno.statSync(target(path) + (String(path).endsWith("/.") ? "/." : "")),
    lstatSync: (path) => Deno.lstatSync(String(path).endsWith("/") ? target(path) : entry(path)),
    readDirSync: (path) => Deno.readDirSync(target(path)),
    readLinkSync: (path) => Deno.readLinkSync(entry(path)),
    realPathSync: (path) => (Deno.statSync(target(path)), resolve(path)),
    chmodSync: (path, mode) => Deno.chmodSync(target(path), mode),
    chownSync: (path, uid, gid) => Deno.chownSync(target(path), uid, gid),
    utimeSync: (path, atime, mtime) => Deno.utimeSync(target(path), atime, mtime),
    mkdirSync: (path) => Deno.mkdirSync(entry(path)),
    removeSync: (path) => Deno.removeSync(entry(path)),
    renameSync: (from, to) => Deno.renameSync(entry(from), entry(to)),
    linkSync: (from, to) => Deno.linkSync(entry(from), entry(to)),
    symlinkSync: (text, path) => Deno.symlinkSync(text, entry(path)),
    run({ argv, cwd, env, stdin }) {
      // chroot always starts in the top folder, so the root's own shell has to leave it.
      const folder = resolve(cwd);
      const moved = folder === "/" ? [] : ["/bin/sh", "-c", 'cd "$0" && exec "$@"', folder];
      const command = inRoot(root, [...moved, ...argv]);
      return hostSystem().run({ argv: command, cwd: root, env, stdin: stdin && target(stdin) });
    },
  };
}
