import { decodeBytes, encodeText } from "../../base/mod.ts";
import { deviceNumbers } from "../payload/mod.ts";
import { archiveName, type ArchiveSink, type ArchiveWriter } from "./archive_writer.ts";

/** Where a ustar header keeps these fields. */
const FIELD = { checksum: 148, type: 156, magic: 257, major: 329, minor: 337 };

function isDeviceHeader(chunk: Uint8Array): boolean {
  return "34".includes(String.fromCharCode(chunk[FIELD.type])) &&
    decodeBytes(chunk.subarray(FIELD.magic, FIELD.magic + 6)) === "ustar\0";
}

/** The library cannot write device numbers, so they are put into its header. */
function withDevice(original: Uint8Array, rdev: number): Uint8Array {
  const header = original.slice();
  const put = (at: number, value: number) =>
    header.set(encodeText(`${value.toString(8).padStart(7, "0")}\0`), at);
  const [major, minor] = deviceNumbers(rdev);
  put(FIELD.major, major);
  put(FIELD.minor, minor);
  header.fill(0x20, FIELD.checksum, FIELD.type);
  put(FIELD.checksum, header.reduce((sum, byte) => sum + byte, 0));
  return header;
}

/** Writes a pax archive. Of hard links, the first has the content. */
export async function tarWriter(write: ArchiveSink): Promise<ArchiveWriter> {
  const { readable, controller } = (await import("modern-tar")).createTarPacker();
  const devices: number[] = [];
  const contents = new WeakSet<ArrayBufferLike>();
  const pass = (chunk: Uint8Array): void => {
    const device = devices.length > 0 && !contents.has(chunk.buffer) && isDeviceHeader(chunk);
    write(device ? withDevice(chunk, devices.shift()!) : chunk);
  };
  // A failed write cancels the packer, whose next call then throws the same error.
  const copying = readable.pipeTo(new WritableStream({ write: pass }));
  copying.catch(() => {});
  return {
    refusal({ kind }, { path, linkTo }) {
      if (kind === "socket" || kind === "unknown") return `tar cannot hold its type (${kind})`;
      if (path.isWellFormed() && linkTo.isWellFormed()) return undefined;
      return "its name or target is not UTF-8. Use --cpio, which keeps any name";
    },
    async add(entry, files) {
      const { kind } = entry;
      if (kind === "socket" || kind === "unknown") return;
      for (const file of files) {
        const first = file === files[0];
        if (kind.endsWith("-device")) devices.push(file.rdev);
        const body = controller.add({
          name: archiveName(file).replace(/(?<!\/)$/, kind === "directory" ? "/" : ""),
          type: first ? kind : "link",
          size: first && kind === "file" ? file.size : 0,
          mode: file.mode & 0o7777,
          mtime: new Date(file.mtime * 1000),
          uname: file.user,
          gname: file.group,
          linkname: !first ? archiveName(files[0]) : kind === "symlink" ? file.linkTo : undefined,
        }).getWriter();
        if (first) { for await (const chunk of entry.content()) await body.write(chunk); }
        await body.close();
      }
    },
    async finish() {
      controller.finalize();
      await copying;
    },
  };
}
