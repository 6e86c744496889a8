import assert from "node:assert/strict";
import { concatBytes, decodeBytes, encodeText, RpmkitError } from "../../lib/base/mod.ts";
import { decompress, payloadEntries, PayloadError } from "../../lib/package/mod.ts";
import { needs, runProgram, seededRandom } from "../support/mod.ts";
import { archiveOf, open, packageOf, sha256 } from "./crafted_payload.ts";

async function* pieces(bytes: Uint8Array, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

const decode = async (bytes: Uint8Array, name: string, size = 5000) =>
  sha256(concatBytes(await Array.fromAsync(decompress(pieces(bytes, size), name))));

for (
  const [name, program, ...args] of [
    ["gzip", "gzip"],
    ["zstd", "zstd"],
    ["xz", "xz", "-0", "--check=sha256", "--block-size=250000"],
    ["xz", "xz", "-1", "--check=crc64"],
    ["lzma", "xz", "-0", "--format=lzma"],
    ["bzip2", "bzip2", "-1"],
  ]
) {
  const command = [program, ...args].join(" ");
  Deno.test(`${command} is decoded, and refused when damaged`, needs(program), async () => {
    const random = seededRandom(1);
    const noise = Uint8Array.from({ length: 300_000 }, () => random.int(256));
    const data = concatBytes([noise, new Uint8Array(400_000), encodeText("end")]);
    const pack = async (stdin: Uint8Array) => (await runProgram(program, args, { stdin })).bytes;
    const packed = await pack(data);
    assert.equal(await decode(packed, name), sha256(data));
    const small = data.slice(0, 200);
    assert.equal(await decode(await pack(small), name, 1), sha256(small));
    for (const size of [0, 3, 7, 20, 1000, packed.length - 5, packed.length - 1]) {
      await assert.rejects(decode(packed.subarray(0, size), name), PayloadError, `${size} bytes`);
    }
    if (name !== "lzma") {
      const twice = await decode(concatBytes([packed, packed]), name);
      assert.equal(twice, sha256(concatBytes([data, data])));
    }
    await assert.rejects(decode(packed.fill(0x55, 2000, 2100), name), PayloadError);
  });
}

const FILES = [
  { path: "/d", mode: 0o40755 },
  { path: "/d/a", text: "shared", inode: 1 },
  { path: "/d/b", text: "shared", inode: 1 },
  { path: "/d/c", text: "alone" },
  { path: "/d/l", link: "c" },
];

async function contents(bytes: Uint8Array) {
  const found: string[] = [];
  for await (const entry of payloadEntries(await open(bytes))) {
    const text = decodeBytes(concatBytes(await Array.fromAsync(entry.content())));
    found.push(`${entry.links.map(({ file }) => file.path)}=${text}`);
  }
  return found.sort();
}

for (const stripped of [false, true]) {
  Deno.test(`a mutated ${stripped ? "stripped" : "newc"} archive is right or refused`, async () => {
    const archive = archiveOf(FILES, stripped);
    const right = ["/d/a,/d/b=shared", "/d/c=alone", "/d/l=", "/d="];
    assert.deepEqual(await contents(packageOf(FILES, archive)), right);
    const random = seededRandom(7);
    let refused = 0;
    for (let round = 0; round < 500; round++) {
      const bytes = archive.slice(0, round % 5 ? undefined : random.int(archive.length));
      for (let n = random.int(3); n >= 0; n--) {
        bytes[random.int(bytes.length)] = random.pick([random.int(256), 48 + random.int(10), 102]);
      }
      const result = await contents(packageOf(FILES, bytes)).catch((error) => error);
      if (result instanceof RpmkitError) {
        assert.equal(result.place?.file, "p.rpm");
        refused++;
      } else assert.deepEqual(result, right);
    }
    assert.ok(refused > 100);
  });
}

Deno.test("the archive must hold the header's files, once each", async () => {
  const withArchive = (files: typeof FILES) => contents(packageOf(FILES, archiveOf(files)));
  await assert.rejects(withArchive(FILES.slice(0, 4)), /ends without \/d\/l/);
  await assert.rejects(withArchive([...FILES, FILES[0]]), /\/d comes twice/);
  await assert.rejects(withArchive([{ path: "/x", text: "" }]), /"\/x" is not in the header/);
});

Deno.test("a file over 4 GiB is read to its end", async () => {
  const size = 2 ** 32 + 2 ** 24;
  const files = [{ path: "/big", size, digest: "" }, { path: "/next", text: "after" }];
  const archive = archiveOf(files, true);
  const pkg = await open(packageOf(files, archive));
  pkg.reader.rest = async function* () {
    yield archive.subarray(0, 16);
    const zeros = new Uint8Array(2 ** 24);
    for (let at = 0; at < size; at += zeros.length) yield zeros;
    yield archive.subarray(16);
  };
  const sizes = [];
  for await (const entry of payloadEntries(pkg)) {
    let total = 0;
    for await (const chunk of entry.content()) total += chunk.length;
    sizes.push(total);
  }
  assert.deepEqual(sizes, [size, 5]);
});
