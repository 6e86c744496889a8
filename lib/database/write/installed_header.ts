import { type Header, Tag } from "../../header/mod.ts";

/** What an installation adds to a package's header. */
export interface Installation {
  /** One state for each file. The default is 0, normal, for all. */
  fileStates?: ArrayLike<number>;
  /** Seconds since 1970. The default is now. */
  time?: number;
  /** The transaction's ID. The default is `time`. */
  tid?: number;
  /** Where the package's prefixes went. The default is the header's own. */
  prefixes?: readonly string[];
  /** The transaction's colour. The default is 3: both 32-bit and 64-bit files. */
  color?: number;
}

/** A copy of a package's header, relocated or not, with the tags of its installation. */
export function installedHeader(from: Header | { header: Header }, how: Installation = {}): Header {
  const header = ("header" in from ? from.header : from).clone();
  const { time = Math.floor(Date.now() / 1000), tid = time, color = 3 } = how;
  const files = header.strings(Tag.BASENAMES).length;
  const states = Array.from(how.fileStates ?? new Uint8Array(files));
  if (states.length !== files) throw new TypeError(`${states.length} states for ${files} files`);
  const prefixes = how.prefixes ??
    header.strings(header.has(Tag.INSTPREFIXES) ? Tag.INSTPREFIXES : Tag.PREFIXES);
  return header.set(Tag.FILESTATES, states).set(Tag.INSTALLTIME, time).set(Tag.INSTALLTID, tid)
    .set(Tag.INSTALLCOLOR, color).set(Tag.INSTPREFIXES, prefixes);
}
