import { dirname, resolve } from "@std/path";
import {
  decodeFile,
  encodeFile,
  fileError,
  readBytes,
  replaceFile,
  RpmkitError,
  statIfExists,
  UsageError,
} from "../base/mod.ts";
import { loadMacros, type MacroContext, macroPath, type MacroSettings } from "../macro/mod.ts";
import { buildTree, treeFolder } from "./tree.ts";

/** A folder to make or, with `line`, a definition to add to a macro file. */
export interface TreeChange {
  path: string;
  line?: string;
}

/** The form of `%_topdir` under which rpm finds the home folder. */
const HOME = "%{getenv:HOME}";

/** Where `%_topdir` points, or undefined where only a program could tell. */
function topOf(macros: MacroContext): Promise<string | undefined> {
  return macros.withLayer((layer) => {
    try {
      return treeFolder(layer, "_topdir");
    } catch (error) {
      if (error instanceof RpmkitError) return undefined;
      throw error;
    }
  });
}

/** The user's macro file. With none yet it is `~/.rpmmacros`, which every rpm reads. */
function userMacroFile(env: Record<string, string>): string {
  const [file] = macroPath({ env, distro: "none" });
  if (!file) throw new RpmkitError("Cannot find your macro file. Set HOME");
  return env.HOME && !statIfExists(dirname(file)) ? `${env.HOME}/.rpmmacros` : file;
}

/** A path as the body of a definition in a macro file. */
function bodyOf(path: string): string {
  if (!/[%\\{}\p{Cc}]|\s$/u.test(path)) return path;
  throw new UsageError(
    `rpm cannot build in ${JSON.stringify(path)}. Choose a path with no %, backslash, brace, ` +
      "control character or final blank",
  );
}

/**
 * What is missing for the user's build tree: nothing, once the changes are made. `topdir` is
 * recorded in the user's macro file unless `%_topdir` already points there.
 */
export async function planTree(settings: MacroSettings, topdir?: string): Promise<TreeChange[]> {
  if (topdir === "") throw new UsageError("The top folder cannot be empty");
  const env = settings.env ?? Deno.env.toObject();
  const macros = await loadMacros(settings);
  const definition = macros.lookup("_topdir");
  const changes: TreeChange[] = [];
  if (topdir === undefined) {
    if (!env.HOME && definition?.body.includes(HOME)) {
      throw new RpmkitError("Cannot compute %_topdir: HOME is not set. Set it, or pass --topdir");
    }
  } else if (resolve(topdir) !== await topOf(macros)) {
    if (definition?.origin?.file === "<command line>" || settings.macros !== undefined) {
      throw new UsageError("--topdir cannot be used with --macros or a --define of _topdir");
    }
    const body = bodyOf(resolve(topdir));
    changes.push({ path: userMacroFile(env), line: `%_topdir ${body}` });
    macros.set("_topdir", body);
  }
  const folders = new Set(Object.values(await buildTree(macros, { shared: true })));
  const missing = [...folders].filter((path) => {
    const found = statIfExists(path);
    if (!found || found.isDirectory) return !found;
    throw new RpmkitError("It is not a folder. Move it away", { place: { file: path } });
  });
  // The folders come first: a macro file must not point at a tree that could not be made.
  return [...missing.map((path) => ({ path })), ...changes];
}

/** Makes one change. A macro file keeps every byte that it had. */
export function applyTreeChange({ path, line }: TreeChange): void {
  try {
    if (line === undefined) return Deno.mkdirSync(path, { recursive: true });
    const { text, encoding } = decodeFile(
      statIfExists(path) ? readBytes(path) : new Uint8Array(),
      path,
    );
    const end = text.includes("\r\n") ? "\r\n" : "\n";
    const closed = text === "" || text.endsWith("\n") ? text : text + end;
    // A final backslash would draw the new line into the last definition.
    const gap = closed.endsWith(`\\${end}`) ? end : "";
    replaceFile(path, encodeFile(closed + gap + line + end, encoding));
  } catch (error) {
    throw fileError(error, line === undefined ? "make the folder" : "write it", path);
  }
}
