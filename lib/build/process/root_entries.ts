/** A file or symbolic link in the build root. */
export interface RootEntry {
  /** Where it is installed. */
  path: string;
  /** Where it is on disk. */
  source: string;
  isSymlink: boolean;
}

/** The regular files and symbolic links under a build root, sorted. No link is followed. */
export function rootEntries(buildRoot: string): RootEntry[] {
  const entries: RootEntry[] = [];
  const folders = [""];
  for (const folder of folders) {
    for (const { name, isDirectory, isFile, isSymlink } of Deno.readDirSync(buildRoot + folder)) {
      const path = `${folder}/${name}`;
      if (isDirectory) folders.push(path);
      else if (isFile || isSymlink) entries.push({ path, source: buildRoot + path, isSymlink });
    }
  }
  return entries.sort((a, b) => a.path < b.path ? -1 : 1);
}

/** Regular files, with the names of each in one group. */
export function groupHardLinks(files: RootEntry[]): { sources: string[]; info: Deno.FileInfo }[] {
  const stats = files.map(({ source }) => ({ source, info: Deno.lstatSync(source) }));
  const groups = Map.groupBy(
    stats,
    ({ source, info }) => (info.nlink ?? 1) > 1 ? `${info.dev}:${info.ino}` : source,
  );
  return Array.from(groups.values(), (group) => ({
    sources: group.map(({ source }) => source),
    info: group[0].info,
  }));
}

/** Moves a new file to one or more names, as hard links, with the mode and time of an old one. */
export function installAs(temporary: string, names: string[], like: Deno.FileInfo): void {
  Deno.chmodSync(temporary, (like.mode ?? 0o644) & 0o7777);
  if (like.mtime) Deno.utimeSync(temporary, like.mtime, like.mtime);
  Deno.renameSync(temporary, names[0]);
  for (const name of names.slice(1)) {
    Deno.linkSync(names[0], temporary);
    Deno.renameSync(temporary, name);
  }
}
