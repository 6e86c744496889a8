/** The fields of a METADATA or PKG-INFO file. Field names match in any case. */
export interface CoreMetadata {
  /** A field's first value. */
  get(field: string): string | undefined;
  /** Every value of a repeated field, such as Requires-Dist, in order. */
  getAll(field: string): string[];
  /** The long description: the body, or else the Description field. */
  description: string;
}

/** Parses Python's core metadata. A folded value keeps its line breaks, less the indentation. */
export function parseCoreMetadata(text: string): CoreMetadata {
  const lines = text.replace(/^\uFEFF/, "").split(/\r?\n/);
  const fields: { name: string; value: string }[] = [];
  let index = 0;
  for (; index < lines.length; index++) {
    const line = lines[index];
    const field = /^([!-9;-~]+):(.*)$/s.exec(line);
    if (field) fields.push({ name: field[1].toLowerCase(), value: field[2] });
    else if (/^[ \t]/.test(line) && fields.length > 0) {
      fields[fields.length - 1].value += "\n" + line.replace(/^(?: {7}\|| {1,8}|\t)/, "");
    } else break;
  }
  const getAll = (field: string): string[] =>
    fields.filter(({ name }) => name === field.toLowerCase()).map(({ value }) => value.trim());
  const get = (field: string): string | undefined => getAll(field)[0];
  const body = lines.slice(index).join("\n").replace(/^\n+/, "").trimEnd();
  return { get, getAll, description: body || (get("Description") ?? "") };
}
