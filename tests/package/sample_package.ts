import { createHash } from "node:crypto";
import { concatBytes } from "../../lib/base/mod.ts";
import {
  encodeHeader,
  FileFlag,
  Header,
  HEADER_MAGIC,
  setFilePaths,
  Tag,
} from "../../lib/header/mod.ts";

/** A binary package's header: a folder, two hard links, a symlink and a device. */
export function sampleHeader() {
  const header = new Header().set(Tag.NAME, "tap").set(Tag.VERSION, "1").set(Tag.RELEASE, "2")
    .set(Tag.ARCH, "noarch").set(Tag.SOURCERPM, "tap-1-2.src.rpm")
    .setTranslation(Tag.SUMMARY, "C", "A tap").setTranslation(Tag.SUMMARY, "de", "Ein Hahn")
    .set(Tag.FILEMODES, [0o40755, 0o100644, 0o100644, 0o120777, 0o20600])
    .set(Tag.LONGFILESIZES, [4096, 5e9, 5e9, 1, 0])
    .set(Tag.FILEMTIMES, [0, 0, 0, 0, 0])
    .set(Tag.FILEINODES, [1, 2, 2, 3, 4])
    .set(Tag.FILEDEVICES, [1, 1, 1, 1, 1])
    .set(Tag.FILERDEVS, [0, 0, 0, 0, 0x103])
    .set(Tag.FILEFLAGS, [0, FileFlag.CONFIG, FileFlag.DOC, 0, 0])
    .set(Tag.FILELINKTOS, ["", "", "", "a", ""])
    .set(Tag.FILEUSERNAME, Array(5).fill("root"))
    .set(Tag.FILEGROUPNAME, Array(5).fill("plumbers-all"))
    .setDependencies("requires", [{ name: "pipe", flags: 12, version: "3" }])
    .set(Tag.DEPENDSDICT, [0x52000000])
    .set(Tag.FILEDEPENDSX, [0, 0, 0, 0, 0])
    .set(Tag.FILEDEPENDSN, [0, 1, 0, 0, 0]);
  setFilePaths(header, ["/t", "/t/a", "/t/b\udce9", "/t/c", "/dev/tap"]);
  return header;
}

/** A package with no payload. A v3 one has neither regions nor a header digest. */
export function packageOf(header = sampleHeader(), { v3 = false, source = false } = {}) {
  const stored = (header: Header, region: number) =>
    concatBytes([HEADER_MAGIC, encodeHeader(header, v3 ? {} : { region })]);
  const lead = new Uint8Array(96);
  lead.set([0xed, 0xab, 0xee, 0xdb, 3, 0, 0, Number(source)]);
  lead[79] = 5;
  const main = stored(header, Tag.HEADERIMMUTABLE);
  const tags = new Header().set(1000, main.length, "int32");
  if (!v3) tags.set(Tag.SHA256HEADER, createHash("sha256").update(main).digest("hex"));
  const signature = stored(tags, Tag.HEADERSIGNATURES);
  return concatBytes([lead, signature, new Uint8Array(-signature.length & 7), main]);
}
