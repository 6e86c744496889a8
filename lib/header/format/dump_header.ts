import type { Header, Value } from "../header.ts";
import { tagLabel } from "../tag.ts";
import { base64Lines } from "./armor.ts";

/** The tags up to this number mark regions of a binary header, and hold no package data. */
const LAST_REGION_TAG = 64;

/** Each stored tag with its data, in rising order. */
export function storedTags(header: Header): { tag: number; values: readonly Value[] }[] {
  return header.tags().filter((tag) => tag > LAST_REGION_TAG)
    .map((tag) => ({ tag, values: header.get(tag)?.values ?? [] }));
}

/** One value as an indented XML element. */
export function valueToXml(value: Value): string {
  if (value instanceof Uint8Array) return `\t<base64>${base64Lines(value)}</base64>`;
  if (typeof value !== "string") return `\t<integer>${value}</integer>`;
  const text = value.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  return text ? `\t<string>${text}</string>` : "\t<string/>";
}

/** One value as JSON. A blob is base64, and bytes that are not UTF-8 pass through, as in rpm. */
export function valueToJson(value: Value): string {
  if (value instanceof Uint8Array) return `"${value.toBase64()}"`;
  if (typeof value !== "string") return String(value);
  return `"${value.replace(/[^\udc80-\udcff]+/gu, (text) => JSON.stringify(text).slice(1, -1))}"`;
}

/** The whole header, as `rpm -q --xml` prints it. */
export function headerToXml(header: Header): string {
  const tags = storedTags(header).map(({ tag, values }) =>
    `  <rpmTag name="${tagLabel(tag)}">\n${values.map(valueToXml).join("\n")}\n  </rpmTag>\n`
  );
  return `<rpmHeader>\n${tags.join("")}</rpmHeader>\n`;
}

/** The whole header, as `rpm -q --json` prints it. A list of one is written as a scalar. */
export function headerToJson(header: Header): string {
  const members = storedTags(header).map(({ tag, values }) => {
    const lines = values.map((value) => `\t${valueToJson(value)}`).join(",\n");
    return `    "${tagLabel(tag)}": ${values.length > 1 ? `[\n${lines}\n    ]` : lines}`;
  });
  return `{\n${members.join(",\n")}\n}\n`;
}
