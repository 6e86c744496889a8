import { join } from "@std/path";
import { ROOT } from "../support/mod.ts";

/** The project's files under a folder that have an ending, as paths from the root. */
export function filesUnder(folder: string, ending: string): string[] {
  return [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) => {
    const path = join(folder, name);
    return isDirectory ? filesUnder(path, ending) : name.endsWith(ending) ? [path] : [];
  }).sort();
}

export const readProjectFile = (path: string) => Deno.readTextFileSync(join(ROOT, path));
