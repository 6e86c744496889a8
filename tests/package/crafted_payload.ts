import { createHash } from "node:crypto";
import { concatBytes, encodeText } from "../../lib/base/mod.ts";
import { encodeHeader, Header, HEADER_MAGIC, setFilePaths, Tag } from "../../lib/header/mod.ts";
import { ByteReader, newcHeader, readPackage } from "../../lib/package/mod.ts";

export interface Crafted {
  path: string;
  text?: string;
  link?: string;
  mode?: number;
  inode?: number;
  rdev?: number;
  /** What the header says instead of the truth. */
  digest?: string;
  size?: number;
}

export const MTIME = 1_000_000_000;
const modeOf = (file: Crafted) => file.mode ?? (file.link ? 0o120777 : 0o100644);
const bodyOf = (file: Crafted) => encodeText(file.link ?? file.text ?? "");
const padded = (bytes: Uint8Array) => concatBytes([bytes, new Uint8Array(-bytes.length & 3)]);
export const sha256 = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest("hex");

export function archiveOf(files: Crafted[], stripped = false) {
  const members = files.flatMap((file, index) => {
    const links = files.filter((other) =>
      other === file || file.inode && other.inode === file.inode
    );
    const body = links.at(-1) === file ? bodyOf(file) : new Uint8Array(0);
    const head = stripped
      ? padded(encodeText(`07070X${index.toString(16).padStart(8, "0")}`))
      : newcHeader(file.path, { mode: modeOf(file), size: body.length, nlink: links.length });
    return [head, padded(body)];
  });
  return concatBytes([...members, newcHeader("TRAILER!!!")]);
}

/** A package that no builder would have to agree to. */
export function packageOf(files: Crafted[], payload: Uint8Array = archiveOf(files)) {
  const header = new Header().set(Tag.NAME, "crafted").set(Tag.VERSION, "1").set(Tag.RELEASE, "1")
    .set(Tag.SOURCERPM, "crafted-1-1.src.rpm")
    .set(Tag.FILEMODES, files.map(modeOf))
    .set(Tag.LONGFILESIZES, files.map((file) => file.size ?? bodyOf(file).length))
    .set(Tag.FILERDEVS, files.map((file) => file.rdev ?? 0))
    .set(Tag.FILEMTIMES, files.map(() => MTIME))
    .set(Tag.FILEINODES, files.map((file, index) => file.inode ?? 100 + index))
    .set(Tag.FILELINKTOS, files.map((file) => file.link ?? ""))
    .set(Tag.FILEDIGESTS, files.map((file) => file.digest ?? sha256(bodyOf(file))))
    .set(Tag.FILEDIGESTALGO, 8);
  setFilePaths(header, files.map((file) => file.path));
  const lead = new Uint8Array(96);
  lead.set([0xed, 0xab, 0xee, 0xdb, 3]);
  lead[79] = 5;
  const signature = encodeHeader(new Header().set(1000, 0, "int32"), { region: 62 });
  const gap = new Uint8Array(-signature.length & 7);
  const main = encodeHeader(header, { region: 63 });
  return concatBytes([lead, HEADER_MAGIC, signature, gap, HEADER_MAGIC, main, payload]);
}

export const open = (bytes: Uint8Array) => readPackage(ByteReader.fromBytes(bytes, "p.rpm"));
