import { gzipSync } from "node:zlib";
import { concatBytes, encodeText } from "../../lib/base/mod.ts";
import { encodeHeader, Header, HEADER_MAGIC, Tag } from "../../lib/header/mod.ts";
import { newcHeader } from "../../lib/package/mod.ts";
import { packageOf } from "../package/crafted_payload.ts";
import { packageOf as headersOf, sampleHeader } from "../package/sample_package.ts";
import type { tempDir } from "../support/mod.ts";
import { specWith } from "./limits_support.ts";

type Folder = ReturnType<typeof tempDir>;

/** The constant, the refusal, and what writes an input past the limit and gives the command. */
type Case = [limit: string, refusal: RegExp, prepare: (dir: Folder) => string[]];

const MIB = 2 ** 20;
const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));
const nest = (depth: number, open: string, core: string, close: string) =>
  open.repeat(depth) + core + close.repeat(depth);

/** A file of zeros that takes no room. */
function sparse(dir: Folder, name: string, size: number, start: string | Uint8Array = "") {
  Deno.truncateSync(dir.write(name, start), size);
  return name;
}

/** Files 0, 1, 2… of which each names the next. */
function chain(dir: Folder, length: number, text: (next: number) => string) {
  times(length, (index) => dir.write(`${index}`, text(index + 1)));
  return "0";
}

/** Macros m0 to mN, of which each calls the one before ten times. */
const multiplying = (levels: number, seed: string) =>
  `%define m0 ${seed}\n` +
  times(levels, (n) => `%define m${n + 1} ${`%{m${n}}`.repeat(10)}\n`).join("");

const query = (lines: string, rest = "") => (dir: Folder) => [
  "qf",
  dir.write("a.spec", specWith(lines, rest)),
];
const lua = (code: string) => query(`%{lua: ${code}}`);

const build = (install: string, files: string) => (dir: Folder) => {
  const rest = `%install\nmkdir -p %{buildroot}\ncd %{buildroot}\n${install}\n%files\n${files}\n`;
  const spec = dir.write("a.spec", specWith("BuildArch: noarch", rest));
  return ["buildrpm", "-bb", "--quiet", "--distro=none", "-D", `_topdir ${dir.path}`, spec];
};

const LEAD = packageOf([{ path: "/a" }]).subarray(0, 96);

function headerClaiming(entries: number, bytes: number) {
  const counts = new DataView(new ArrayBuffer(8));
  counts.setUint32(0, entries);
  counts.setUint32(4, bytes);
  return concatBytes([LEAD, HEADER_MAGIC, new Uint8Array(counts.buffer), new Uint8Array(64)]);
}

function signedPackage(count: number) {
  const tags = new Header().set(Tag.OPENPGP, times(count, (n) => btoa(`packet ${n}`)));
  const signature = encodeHeader(tags, { region: Tag.HEADERSIGNATURES });
  const main = new Header().set(Tag.NAME, "a").set(Tag.VERSION, "1").set(Tag.RELEASE, "1");
  return concatBytes([
    ...[LEAD, HEADER_MAGIC, signature, new Uint8Array(-signature.length & 7)],
    ...[HEADER_MAGIC, encodeHeader(main, { region: Tag.HEADERIMMUTABLE })],
  ]);
}

const unpack = (payload: Uint8Array) => (dir: Folder) => [
  "unpackrpm",
  dir.write("a.rpm", packageOf([{ path: "/a" }], payload)),
];

/** The starts of streams that ask for dictionaries of these sizes. */
const XZ_96_MIB = Uint8Array.fromHex(
  `fd377a585a000004e6d6b446020021011d00000075a8e474${"00".repeat(32)}`,
);
const ZSTD_256_MIB = Uint8Array.fromHex("28b52ffd009009000061");

function tarHeader(name: string, size: number) {
  const block = new Uint8Array(512);
  const put = (at: number, text: string) => block.set(encodeText(text), at);
  put(0, name);
  put(124, size.toString(8).padStart(11, "0"));
  put(148, "        0");
  put(257, "ustar\x0000");
  put(148, `${block.reduce((sum, byte) => sum + byte, 0).toString(8).padStart(6, "0")}\0`);
  return block;
}

const sdist = (name: string, size: number) => (dir: Folder) => {
  const tar = concatBytes([tarHeader(name, size), new Uint8Array(MIB)]);
  return ["newspec", "--from", dir.write("a-1.tar.gz", gzipSync(tar))];
};

/** A zip64 file whose directory lists one empty file many times. */
function crowdedZip(count: number) {
  const end = 32 + count * 47;
  const zip = new Uint8Array(end + 98);
  const view = new DataView(zip.buffer);
  const put = (at: number, value: number) => view.setUint32(at, value, true);
  put(0, 0x04034b50);
  for (let at = 32; at < end; at += 47) {
    put(at, 0x02014b50);
    zip[at + 28] = 1;
    zip[at + 46] = 0x61;
  }
  const fields = [[0, 0x06064b50], [4, 44], [24, count], [32, count], [40, end - 32], [48, 32]];
  fields.push([56, 0x07064b50], [64, end], [72, 1], [76, 0x06054b50], [84, -1], [88, -1], [92, -1]);
  for (const [at, value] of fields) put(end + at, value);
  return zip;
}

const requirements = (make: (dir: Folder) => string) => (dir: Folder) => [
  "buildreqs",
  "-N",
  make(dir),
];

const OVER_32_MIB = /over the limit of 32 MiB/;
const LONG_LOOP = `${nest(4, "for i in $(seq 999); do ", "true", "; done")}; echo 1`;
const IN_ALL = /over 128 MiB in all/;

export const CASES: Case[] = [
  ...["qf", "bumpspec", "lintspec", "getsources"].map((command): Case => [
    `MAX_TEXT_BYTES in ${command}`,
    OVER_32_MIB,
    (dir) => [command, sparse(dir, "a.spec", 3 * 2 ** 30, specWith(""))],
  ]),
  ["MAX_TEXT_BYTES of an endless file", OVER_32_MIB, () => ["evalspec", "-P", "/dev/zero"]],
  ["MAX_TEXT_BYTES of an include", OVER_32_MIB, (dir) => {
    return query(`%include ${sparse(dir, "big", 32 * MIB + 1)}`)(dir);
  }],
  ["MAX_TEXT_BYTES of a key", /too large for a key file/, (dir) => {
    return ["checksig", "--import", sparse(dir, "key", 32 * MIB + 1)];
  }],
  ["MAX_INCLUDE_DEPTH", /nests over 32 deep/, (dir) => {
    return query(`%include ${chain(dir, 40, (next) => `%include ${next}\n`)}`)(dir);
  }],
  ["MAX_INCLUDES", /Over 1024 files/, (dir) => {
    dir.write("part", "# nothing\n");
    return query("%include part\n".repeat(1025))(dir);
  }],
  ["MAX_RPMRC_DEPTH", /nest over 16 deep/, (dir) => {
    return ["evalspec", "--rcfile", chain(dir, 20, (next) => `include: ${next}\n`), "-E", "a"];
  }],
  ["MAX_MACRO_DEPTH", /recursion \(over 64\)/, query("%define a %a\n%a")],
  ["MAX_EXPANSION_LENGTH", OVER_32_MIB, query(`${multiplying(6, "x".repeat(1e5))}%m6`)],
  ["MAX_EXPANSION_STEPS", /over 2000000 steps/, query(`${multiplying(12, "%{nil}")}%m12`)],
  [
    "MAX_TOTAL_STEPS",
    /10000000 steps in all/,
    query(multiplying(5, "%{nil}") + "%m5\n".repeat(9999)),
  ],
  [
    "MAX_TOTAL_LENGTH in lines",
    IN_ALL,
    query(multiplying(2, "x".repeat(3e5)), "%m2\n".repeat(999)),
  ],
  [
    "MAX_TOTAL_LENGTH in definitions",
    IN_ALL,
    query(multiplying(2, "x".repeat(1e5)) + "%global a %m2\n".repeat(999)),
  ],
  ["MAX_TOTAL_LENGTH in includes", IN_ALL, (dir) => {
    dir.write("part", "x".repeat(8 * MIB));
    return query("", "%include part\n".repeat(999))(dir);
  }],
  ["MAX_EXPRESSION_DEPTH", /over 200 levels/, query(`%if ${nest(1e5, "(", "1", ")")}\n%endif`)],
  ["MAX_RICH_DEPTH", /more than 256 deep/, query(`Requires: ${nest(1e5, "(a or ", "b", ")")}`)],
  ["MAX_LUA_MILLISECONDS", /ran for over 5 s/, lua("while 1 do pcall(load'while 1 do end') end")],
  ["MAX_LUA_BYTES", /needs over 256 MiB/, lua("pcall(string.rep, 'x', 1 << 30)")],
  ["MAX_LUA_MESSAGES", /Lua writes too much/, lua("io.write(('x'):rep(17 << 20))")],
  ["MAX_OPEN_FILES", /Too many open files/, (dir) => {
    return lua("t = {} for i = 1, 300 do t[i] = assert(io.open('a.spec')) end")(dir);
  }],
  ...[
    ["MAX_COMMAND", `echo ${"x".repeat(65_536)} | cut -c1`],
    ["MAX_TEXT", `a=x; ${"a=$a$a; ".repeat(40)} echo \${#a}`],
    ["MAX_STEPS", LONG_LOOP],
  ].map(([limit, command]): Case => [
    limit,
    /Cannot compute.*Pass --exec/,
    (dir) => [...query(`URL: %(${command})`)(dir), "--qf", "%{url}"],
  ]),
  ["MAX_TOTAL_STEPS in shell idioms", /steps in all/, query("", `%(${LONG_LOOP})\n`.repeat(9999))],
  ["MAX_FORMAT_DEPTH", /more than 256 deep/, (dir) => {
    return [...query("")(dir), "--qf", nest(5000, "%|name?{", "a", "}|")];
  }],
  ["MAX_FORMAT_WIDTH", /at most 1000000/, (dir) => [...query("")(dir), "--qf", "%1000001{name}"]],
  ["MAX_MANIFEST_DEPTH", /more than 16 deep/, (dir) => {
    return ["qf", "-p", chain(dir, 20, (next) => `${next}\n`)];
  }],
  ["MAX_MANIFEST_ENTRIES", /more than 1000000 entries/, (dir) => {
    return ["qf", "-p", dir.write("list", "a.rpm\n".repeat(1_000_001))];
  }],
  ["MAX_JOBS", /from 1 to 64/, (dir) => [...query("")(dir), "--jobs=65"]],
  ["MAX_HEADER_ENTRIES", /1 to 65535/, (dir) => {
    return ["qf", "-p", dir.write("a.rpm", headerClaiming(65_536, 1))];
  }],
  ["MAX_HEADER_BYTES", /may have 268435455/, (dir) => {
    return ["qf", "-p", dir.write("a.rpm", headerClaiming(1, 2 ** 28))];
  }],
  ["MAX_SIGNATURES", /more than 64 signatures/, (dir) => {
    return ["checksig", dir.write("a.rpm", signedPackage(65))];
  }],
  ["MAX_CPIO_NAME_BYTES", /name is said to have/, unpack(newcHeader("a".repeat(65_536)))],
  ["MAX_LZMA_DICTIONARY_BYTES", /dictionary is over the limit/, (dir) => {
    const header = sampleHeader().set(Tag.PAYLOADCOMPRESSOR, "lzma");
    const payload = Uint8Array.of(0x5d, 0, 0, 0, 0x40, ...new Uint8Array(40));
    return ["unpackrpm", dir.write("a.rpm", concatBytes([headersOf(header), payload]))];
  }],
  ["MAX_XZ_DICTIONARY_BYTES", /dictionary is over the limit of 64 MiB/, unpack(XZ_96_MIB)],
  ["MAX_ZSTD_DICTIONARY_BYTES", /dictionary is over the limit of 128 MiB/, unpack(ZSTD_256_MIB)],
  ["MAX_CPIO_FILE_BYTES", /no file of 4 GiB/, (dir) => {
    const stripped = encodeText("07070X00000000\0\0");
    const bytes = packageOf([{ path: "/a", size: 2 ** 32 }], stripped);
    return ["unpackrpm", "--cpio", dir.write("a.rpm", bytes)];
  }],
  ["MAX_DATABASE_BYTES", /over the limit of 2048 MiB/, (dir) => {
    sparse(dir, "var/lib/rpm/Packages.db", 2 ** 31 + 1);
    return ["qf", "-a", "--root", dir.path];
  }],
  ["MAX_PATH_LINKS", /Too many levels of symbolic links/, (dir) => {
    Deno.symlinkSync("/usr", dir.join("usr"));
    return ["qf", "-a", "--root", dir.path];
  }],
  ["MAX_ARCHIVE_BYTES", /more than 2000000000 bytes/, sdist("a-1/data", 2e9 + 1)],
  ["MAX_ARCHIVE_KEPT_BYTES", /more than 67108864 bytes/, sdist("a-1/PKG-INFO", 64 * MIB + 1)],
  ["MAX_ARCHIVE_MEMBERS", /more than 500000 members/, (dir) => {
    return ["newspec", "--from", dir.write("a-1.zip", crowdedZip(500_001))];
  }],
  [
    "MAX_REQUIREMENTS_DEPTH",
    /deeper than 64 levels/,
    requirements((dir) => chain(dir, 70, (next) => `-r ${next}\n`)),
  ],
  [
    "MAX_REQUIREMENTS_INCLUDES",
    /more than 10000 includes/,
    requirements((dir) => chain(dir, 40, (next) => next < 40 ? `-r ${next}\n`.repeat(2) : "")),
  ],
  [
    "MAX_MARKER_DEPTH",
    /deeper than 100 levels/,
    requirements((dir) => dir.write("list", `a; ${nest(1e4, "(", "os_name == 'a'", ")")}\n`)),
  ],
  ["MAX_BRACE_PATTERNS", /over 65536 names/, build("", `/${"{a,b}".repeat(40)}`)],
  [
    "MAX_PKGCONFIG_VALUE",
    /The value of v\d+ is too long/,
    build(
      "mkdir -p usr/share/pkgconfig\ncat > usr/share/pkgconfig/a.pc <<'END'\nv0=x\n" +
        times(40, (n) => `v${n + 1}=\${v${n}}\${v${n}}\n`).join("") + "END",
      "/usr/share/pkgconfig/a.pc",
    ),
  ],
];
