import assert from "node:assert/strict";
import { tagLabel } from "../../lib/header/mod.ts";
import { ByteReader, readPackage } from "../../lib/package/mod.ts";
import { commandLine, CONFORMANCE, needs, runProgram, tempDir } from "../support/mod.ts";

const VERSION = "1.4~rc1^20260101gitabc1234";

/** The tags whose values may differ, as docs/package-format.md lists them. Each must be present. */
const DIFFERING =
  /^(Header(immutable|signatures)|Sha(1|256|3_256)header|Sig(md5|size)|Sourcesigmd5)$/;
const COMPRESSED = /^Payload(sha256|sha512|sha3_256|size)$/;

async function tagsOf(path, compressed) {
  const reader = ByteReader.fromPath(path);
  const { header, lead } = await readPackage(reader).finally(() => reader.close());
  const tags = { lead: lead.toHex() };
  for (const tag of header.tags()) {
    const name = tagLabel(tag);
    const { type, values } = header.get(tag);
    tags[name] = DIFFERING.test(name) || compressed && COMPRESSED.test(name)
      ? type
      : { type, values };
  }
  return tags;
}

const MAIN = `sink-${VERSION}`;
for (
  const [format, payload, packages] of [
    [4, "w.ufdio", { none: MAIN }],
    [4, undefined, { gzip: MAIN, extras: `sink-extras-${VERSION}`, empty: "empty-sink-7" }],
    [4, "w19.zstdio", { zstd: MAIN }],
    [6, undefined, { zstd: MAIN, empty: "empty-sink-7" }],
  ]
) {
  Deno.test(
    `sink.spec as v${format}, ${payload ?? "by default"}, has rpm's tags`,
    needs("conformance", "unshare"),
    async () => {
      using dir = tempDir();
      const defines = [
        `_topdir ${dir.path}`,
        "_buildhost build.example.org",
        "_target_platform noarch-redhat-linux",
        "optflags -O2 -g",
        ...payload ? [`_binary_payload ${payload}`] : [],
        ...format === 6 ? ["_rpmformat 6"] : [],
      ].flatMap((definition) => ["--define", definition]);
      const { code, stderr } = await runProgram(
        "unshare",
        [
          "-n",
          ...commandLine("buildrpm"),
          "-ba",
          "--nodeps",
          "--distro",
          "none",
          ...defines,
          `${CONFORMANCE}/build/sink.spec`,
        ],
        { env: { SOURCE_DATE_EPOCH: "1767268800" } },
      );
      assert.equal(code, 0, stderr);
      for (const [reference, name] of Object.entries(packages)) {
        const compressed = reference !== "none";
        assert.deepEqual(
          await tagsOf(dir.join(`RPMS/noarch/${name}-3.noarch.rpm`), compressed),
          await tagsOf(`${CONFORMANCE}/packages/sink-v${format}-${reference}.rpm`, compressed),
        );
      }
    },
  );
}
