import { basename } from "@std/path";
import { decodeBytes } from "../../base/mod.ts";
import { type Elf, ElfType } from "./read_elf.ts";
import { shebangWords } from "./script_dependencies.ts";

/** What a file is: in the words of file(1) for format 4, and as a MIME type for format 6. */
export type FileKind = readonly [description: string, mime: string];

const UNKNOWN: FileKind = ["", "application/octet-stream"];

/** The kinds of all but regular files, by the type bits of the mode. */
const SPECIAL: Record<number, FileKind> = {
  0o01: ["fifo (named pipe)", "inode/fifo"],
  0o02: ["character special", "inode/chardevice"],
  0o04: ["directory", "inode/directory"],
  0o06: ["block special", "inode/blockdevice"],
  0o12: ["", "inode/symlink"],
  0o14: ["socket", "inode/socket"],
};

const BY_SUFFIX = new Map<string, FileKind>([
  [".c", ["", "text/x-c"]],
  [".h", ["", "text/x-c"]],
  [".html", ["HTML document", "text/html"]],
  [".la", ["libtool library file", "text/plain"]],
  [".pc", ["pkgconfig file", "text/plain"]],
  [".pm", ["Perl5 module source text", "text/plain"]],
  [".png", ["PNG image data", "image/png"]],
]);

const INTERPRETERS: [RegExp, ...FileKind][] = [
  [/^sh$/, "POSIX shell script", "text/x-shellscript"],
  [/^bash$/, "Bourne-Again shell script", "text/x-shellscript"],
  [/^python[\d.]*$/, "Python script", "text/x-script.python"],
  [/^perl$/, "Perl script", "text/x-perl"],
];

const MACHINES: Record<number, string> = {
  3: "Intel i386",
  20: "PowerPC or cisco 4500",
  21: "64-bit PowerPC or cisco 7500",
  22: "IBM S/390",
  40: "ARM",
  62: "x86-64",
  183: "ARM aarch64",
  243: "UCB RISC-V",
};

function elfRole({ type, program }: Elf): FileKind {
  if (type === ElfType.RELOCATABLE) return ["relocatable", "application/x-object"];
  if (type === ElfType.CORE) return ["core file", "application/x-coredump"];
  if (type !== ElfType.SHARED) return ["executable", "application/x-executable"];
  return program
    ? ["pie executable", "application/x-pie-executable"]
    : ["shared object", "application/x-sharedlib"];
}

function elfKind(elf: Elf): FileKind {
  const [role, mime] = elfRole(elf);
  const parts = [
    `ELF ${elf.bits}-bit ${elf.littleEndian ? "LSB" : "MSB"} ${role}`,
    MACHINES[elf.machine],
    elf.type !== ElfType.RELOCATABLE && `${elf.dynamic ? "dynamically" : "statically"} linked`,
    elf.symbols ? "not stripped" : "stripped",
  ];
  return [parts.filter(Boolean).join(", "), mime];
}

function textKind(start: Uint8Array, whole: boolean): FileKind {
  let ascii = true;
  for (let i = 0; i < start.length; i++) {
    const byte = start[i];
    if (byte >= 0x80) ascii = false;
    else if (byte < 7 || byte === 0x7f || byte > 13 && byte < 32 && byte !== 27) return UNKNOWN;
  }
  let text = "ASCII text";
  if (!ascii) {
    // A sample may end in the middle of a character.
    const decoded = decodeBytes(start).replace(/[\udc80-\udcff]{1,3}$/u, (end) => whole ? end : "");
    text = decoded.isWellFormed() ? "Unicode text, UTF-8 text" : "ISO-8859 text";
  }
  const words = shebangWords(start);
  if (words.length > 0) {
    const program = words[0].endsWith("/env") && words[1] || words[0];
    const [, script, mime] = INTERPRETERS.find(([name]) => name.test(basename(program))) ??
      [undefined, `a ${program} script`, "text/plain"];
    return [`${script}, ${text} executable`, mime];
  }
  const lineEnd = start.indexOf(10);
  if (lineEnd < 0 && whole) text += ", with no line terminators";
  else if (start[lineEnd - 1] === 13) text += ", with CRLF line terminators";
  return [text, "text/plain"];
}

/** Tells a file's kind from its type, its name and its first bytes. */
export function classifyFile(
  { path, mode, size }: { path: string; mode: number; size: number },
  start: Uint8Array,
  elf?: Elf,
): FileKind {
  const special = SPECIAL[mode >> 12];
  if (special) return special;
  if (elf) return elfKind(elf);
  const named = BY_SUFFIX.get(path.slice(path.lastIndexOf(".")));
  if (named) return named;
  if (start.length === 0) return ["empty", "inode/x-empty"];
  if (start[0] === 0x1f && start[1] === 0x8b) return ["gzip compressed data", "application/gzip"];
  return start.length === 1 ? UNKNOWN : textKind(start, start.length >= size);
}
