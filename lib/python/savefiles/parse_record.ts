import { isAbsolute, join, normalize } from "@std/path";
import { reasonOf, RpmkitError } from "../../base/mod.ts";

/** The paths in a RECORD file, as it spells them. `file` is for messages. */
export async function parseRecord(text: string, file: string): Promise<string[]> {
  const { parse } = await import("csv-parse/sync");
  let rows: string[][];
  try {
    rows = parse(text, { skip_empty_lines: true, record_delimiter: ["\r\n", "\n", "\r"] });
  } catch (cause) {
    const line = (cause as { lines?: number }).lines;
    throw new RpmkitError(`Not a valid RECORD: ${reasonOf(cause)}`, {
      place: { file, line },
      cause,
    });
  }
  if (rows.length === 0 || rows.some((row) => row.length !== 3 || !row[0])) {
    throw new RpmkitError("Not a valid RECORD: expected rows of path,hash,size", {
      place: { file },
    });
  }
  return rows.map(([path]) => path);
}

/** Where a path from the RECORD in the folder `site` lies on the installed system. */
export function installedPath(path: string, site: string, buildroot: string): string {
  if (!isAbsolute(path)) return join(site, path);
  const whole = normalize(path);
  return whole.startsWith(`${buildroot}/`) ? whole.slice(buildroot.length) : whole;
}
