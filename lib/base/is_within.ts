/** Whether a path is a folder or lies under it, by their text alone. */
export function isWithin(path: string, folder: string): boolean {
  return `${path}/`.startsWith(`${folder.replace(/\/+$/, "")}/`);
}
