import { deviceNumbers } from "../payload/mod.ts";
import { archiveName, type ArchiveSink, type ArchiveWriter } from "./archive_writer.ts";

/** Writes a pax archive. Of hard links, the first has the content. */
export async function tarWriter(write: ArchiveSink): Promise<ArchiveWriter> {
  const { readable, controller } = (await import("modern-tar")).createTarPacker();
  // A failed write cancels the packer, whose next call then throws the same error.
  const copying = readable.pipeTo(new WritableStream({ write: (chunk) => write(chunk) }));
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
        const [major, minor] = deviceNumbers(file.rdev).map(String);
        const body = controller.add({
          name: archiveName(file).replace(/(?<!\/)$/, kind === "directory" ? "/" : ""),
          type: first ? kind : "link",
          size: first && kind === "file" ? file.size : 0,
          mode: file.mode & 0o7777,
          mtime: new Date(file.mtime * 1000),
          uname: file.user,
          gname: file.group,
          linkname: !first ? archiveName(files[0]) : kind === "symlink" ? file.linkTo : undefined,
          // The library has no fields for these.
          pax: kind.endsWith("-device")
            ? { "SCHILY.devmajor": major, "SCHILY.devminor": minor }
            : undefined,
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
