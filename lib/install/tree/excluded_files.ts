import { isWithin } from "../../base/mod.ts";
import { FileFlag, type FileInfo, originalFilePaths } from "../../header/mod.ts";
import { payloadKind } from "../../package/mod.ts";
import { splitPath } from "./root_tree.ts";
import { FileState, type TreeElement, type TreeFlags } from "./types.ts";

function isForeign({ lang }: FileInfo, languages: readonly string[] = []): boolean {
  if (!lang || languages.length === 0 || languages.includes("all")) return false;
  return !lang.split("|").some((own) => languages.some((wanted) => wanted.startsWith(own)));
}

/** Each file's state by the flags alone. A folder whose files are all left out is left out too. */
export function chosenStates({ header, files }: TreeElement, flags: TreeFlags): number[] {
  const packaged = originalFilePaths(header);
  const states = files.map((file, i): number => {
    if (flags.netSharedPaths?.some((path) => isWithin(file.path, path))) {
      return FileState.NET_SHARED;
    }
    const excluded = flags.excludePaths?.some((path) => isWithin(packaged[i] ?? file.path, path)) ||
      (flags.excludeDocs && file.flags & FileFlag.DOC) || isForeign(file, flags.languages);
    return excluded ? FileState.NOT_INSTALLED : FileState.NORMAL;
  });
  if (!states.some(Boolean)) return states;
  const used = new Map<string, boolean>();
  for (let i = files.length - 1; i >= 0; i--) {
    const { path, mode } = files[i];
    if (payloadKind(mode) === "directory" && used.get(path) === false) {
      states[i] ||= FileState.NOT_INSTALLED;
    }
    const [folder] = splitPath(path);
    used.set(folder, used.get(folder) || !states[i]);
  }
  return states;
}
