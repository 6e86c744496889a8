/** A value that cannot be computed, though its truth may be known, as in `UNKNOWN || 1`. */
export interface UnknownValue {
  marker: string;
  truth?: boolean;
}

/** The value of an expression: a 32-bit integer, a string, a version, or unknown. */
export type Value = number | string | { version: string } | UnknownValue;

export function isUnknown(value: Value): value is UnknownValue {
  return typeof value === "object" && "marker" in value;
}

export function typeOf(value: Value): string {
  return typeof value === "object" ? "version" : typeof value;
}

/** Whether a value counts as true, or the marker that hides it. */
export function truthOf(value: Value): boolean | string {
  if (typeof value !== "object") return Boolean(value);
  return isUnknown(value) ? value.truth ?? value.marker : false;
}

export function formatValue(value: Value): string {
  if (typeof value !== "object") return String(value);
  return isUnknown(value) ? value.marker : value.version;
}
