import { quoteWord, RpmkitError } from "../../base/mod.ts";
import { formatComparison } from "../../requirement/mod.ts";
import type { QueryOptions } from "../computed_tags.ts";
import type { Value } from "../header.ts";
import { summarizeSignature } from "../openpgp_tag.ts";
import { tagLabel } from "../tag.ts";
import { armor, base64Lines, fromBase64 } from "./armor.ts";
import { valueToJson, valueToXml } from "./dump_header.ts";
import {
  dependencyType,
  fileFlagLetters,
  fileState,
  hashAlgorithmName,
  permissions,
  triggerType,
  verifyColumns,
} from "./flag_names.ts";

/** Turns one value into text. `count` is the number of values that the tag has. */
export type Formatter = (
  value: Value,
  context: { tag: number; count: number; options: QueryOptions },
) => string;

function isNumber(value: Value): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

function ofNumber(format: (value: number) => string): Formatter {
  return (value) => isNumber(value) ? format(Number(value)) : "(not a number)";
}

function inBase(base: number): Formatter {
  return (value) => isNumber(value) ? value.toString(base) : "(not a number)";
}

/** A time in the local zone, with the C locale's names: `%c`, or `%a %b %d %Y`. */
function formatTime(seconds: number, style: "date" | "day"): string {
  const date = new Date(seconds * 1000);
  if (Number.isNaN(date.getTime())) return "(invalid date)";
  if (style === "day") return date.toDateString();
  const [weekday, month, day, year, time] = date.toString().split(" ");
  return `${weekday} ${month} ${day.replace(/^0/, " ")} ${time} ${year}`;
}

/** A size such as `4.0`, `109K` or `1.2M`, with ties rounded to even as printf does. */
function humanSize(size: number, kilo: number): string {
  let unit = 0;
  for (size = Math.fround(size); size >= kilo; unit++) size = Math.fround(size / kilo);
  const decimals = size > 0 && size < 9.95 ? 1 : 0;
  const scaled = size * 10 ** decimals;
  const rounded = scaled % 2 === 0.5 ? Math.floor(scaled) : Math.round(scaled);
  return (rounded / 10 ** decimals).toFixed(decimals) + "KMGTPE".charAt(unit - 1);
}

/** What may follow the colon in `%{TAG:FORMAT}`. */
export const FORMATTERS: Record<string, Formatter> = {
  armor(value) {
    if (value instanceof Uint8Array) return armor(value, "SIGNATURE");
    if (typeof value !== "string") return "(invalid type)";
    const key = fromBase64(value);
    return key ? armor(key, "PUBLIC KEY BLOCK") : "(not base64)";
  },
  arraysize: (_, { count }) => String(count),
  base64: (value) => value instanceof Uint8Array ? base64Lines(value) : "(not a blob)",
  date: ofNumber((seconds) => formatTime(seconds, "date")),
  day: ofNumber((seconds) => formatTime(seconds, "day")),
  depflags: ofNumber(formatComparison),
  deptype: ofNumber(dependencyType),
  expand(value, { options }) {
    if (typeof value !== "string") return "(not a string)";
    if (!options.expand) throw new RpmkitError("Cannot apply :expand here: no macros are loaded");
    return options.expand(value);
  },
  fflags: ofNumber(fileFlagLetters),
  fstate: ofNumber(fileState),
  fstatus: ofNumber(verifyColumns),
  hashalgo: ofNumber(hashAlgorithmName),
  hex: inBase(16),
  humaniec: ofNumber((size) => humanSize(size, 1024)),
  humansi: ofNumber((size) => humanSize(size, 1000)),
  json: valueToJson,
  octal: inBase(8),
  perms: ofNumber(permissions),
  permissions: ofNumber(permissions),
  pgpsig: (value) => summarizeSignature(value, (seconds) => formatTime(seconds, "date")),
  shescape(value) {
    if (value instanceof Uint8Array) return "(invalid type)";
    return typeof value === "string" ? quoteWord(value) : String(value);
  },
  string: (value) => value instanceof Uint8Array ? value.toHex() : String(value),
  tagname: (_, { tag }) => tagLabel(tag),
  tagnum: (_, { tag }) => String(tag),
  triggertype: ofNumber(triggerType),
  vflags: ofNumber((flags) => verifyColumns(flags).replaceAll(".", "")),
  xml: valueToXml,
};
