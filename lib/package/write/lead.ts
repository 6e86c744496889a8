import { encodeText } from "../../base/mod.ts";
import { type Header, Tag } from "../../header/mod.ts";
import type { PackageFormat } from "./package_file.ts";

const LEAD_BYTES = 96;
const MAX_NAME_BYTES = 65;

/** The lead. Its architecture and OS numbers, which rpm no longer reads, are 0. */
export function encodeLead(header: Header, format: PackageFormat): Uint8Array {
  const lead = new Uint8Array(LEAD_BYTES);
  const source = header.has(Tag.SOURCEPACKAGE) ? 1 : 0;
  lead.set([0xed, 0xab, 0xee, 0xdb, format === 6 ? 4 : 3, 0, 0, source]);
  const [name, version, release] = [Tag.NAME, Tag.VERSION, Tag.RELEASE].map((tag) =>
    header.string(tag)
  );
  const epoch = header.has(Tag.EPOCH) ? `${header.number(Tag.EPOCH)}:` : "";
  lead.set(encodeText(`${name}-${epoch}${version}-${release}`).subarray(0, MAX_NAME_BYTES), 10);
  // The signature is a header.
  lead[79] = 5;
  return lead;
}
