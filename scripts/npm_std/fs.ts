/** The part of `@std/fs` in use. */

export function ensureDir(path: string): Promise<void> {
  return Deno.mkdir(path, { recursive: true });
}

export function existsSync(
  path: string | URL,
  options: { isFile?: boolean; isDirectory?: boolean } = {},
): boolean {
  try {
    const info = Deno.statSync(path);
    return (!options.isFile || info.isFile) && (!options.isDirectory || info.isDirectory);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw error;
  }
}
