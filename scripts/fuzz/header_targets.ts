import assert from "node:assert/strict";
import {
  compileQueryFormat,
  decodeHeader,
  encodeAmendedHeader,
  encodeHeader,
  Header,
  readTag,
  Tag,
  tagInfo,
  type TagType,
} from "../../lib/header/mod.ts";
import { FORMATTERS } from "../../lib/header/format/formatters.ts";
import { type Corpus, mutateBytes, type Random, words } from "./mutate.ts";
import { mayRefuse, mustAccept, type Target, textTarget } from "./target.ts";

const TAGS = Object.values(Tag).filter((tag) => tag >= 100);
/** The tags that computed ones are made from. */
const LINKED = Object.entries(Tag)
  .filter(([name]) => /NAME|FLAGS|VERSION|INDEX|DICT|^FILE|TRIGGER|I18N|HEADER$|SIG/.test(name))
  .map(([, tag]) => tag).filter((tag) => tag >= 100);
const TYPES: TagType[] = ["int8", "int16", "int32", "int64", "string", "bin", "i18nstring"];

const FORMATS: Corpus = {
  samples: [
    "%{name}-%-20{version}\\t%10{size:humansi}\\n",
    "[%{filenames} %{=name} %{filemodes:perms} %{filesizes:hex}\\n]",
    "%|epoch?{%{epoch}:}:{%|name?{[%{requirenevrs}]}|}|%%",
    "[%{*:xml}]%{#basenames} %{RPMTAG_BUILDTIME:date} %{sigmd5:base64}",
    "[%{*:tagname}=%{*:json}]",
  ],
  words: [
    ...words("% %{ } [ ] %| ? : | { = # * - \\ nevra basenames sigmd5 1000"),
    ...Object.keys(FORMATTERS),
  ],
};

function sampleHeader(): Header {
  return new Header().set(Tag.NAME, "a").set(Tag.VERSION, "1").set(Tag.RELEASE, "2")
    .set(Tag.SIZE, 4096).set(Tag.BUILDTIME, 86400).set(Tag.SIGMD5, Uint8Array.of(1, 2))
    .set(Tag.BASENAMES, ["b", "c"]).set(Tag.DIRNAMES, ["/"]).set(Tag.DIRINDEXES, [0, 0])
    .set(Tag.FILEMODES, [0o100644, 0o40755]).set(Tag.FILESIZES, [1, 2])
    .setTranslation(Tag.SUMMARY, "C", "s")
    .setDependencies("requires", [{ name: "d", flags: 12, version: "1" }]);
}

/** A well-formed header whose tags need not have the right types, or agree with each other. */
function oddHeader({ int, pick }: Random): Header {
  const header = sampleHeader();
  for (let count = int(12); count > 0; count--) {
    const tag = pick(pick([TAGS, LINKED, header.tags()]));
    const type = int(3) && tagInfo(tag)?.type || pick(TYPES);
    const list = { length: type === "string" ? 1 : 1 + int(3) };
    const bits = Number(/^int(\d+)/.exec(type)?.[1] ?? (type === "char" ? 8 : 0));
    const number = () => pick([0, 1, 2, int(256), 2 ** Math.min(bits, 53) - 1]);
    const byte = () => pick([0, 2, 3, 4, 6, 0x88, 0x89, 0xc2, 0xff, int(256)]);
    const text = () => pick(["", "a", "/", "é\udcff", "iAQEAAEI", "(a or", "<&'\n"]);
    if (type === "bin") header.set(tag, Uint8Array.from({ length: 1 + int(40) }, byte), type);
    else header.set(tag, bits ? Array.from(list, number) : Array.from(list, text), type);
  }
  return header;
}

/** Prints a header whole, as XML and as JSON. */
export function printHeader(header: Header): void {
  mayRefuse(() => compileQueryFormat("[%{*:xml}]")(header));
  mayRefuse(() => JSON.parse(compileQueryFormat("[%{*:json}]")(header)));
}

function checkBlob(blob: Uint8Array, formatter: string): void {
  const header = decodeHeader(blob, "fuzz");
  for (const tag of TAGS) mayRefuse(() => readTag(header, tag, {}));
  printHeader(header);
  mayRefuse(() => compileQueryFormat(`[%{*:${formatter}}]`)(header));
  const entries = (from: Header) =>
    from.tags().filter((tag) => tag >= 100).map((tag) => [tag, from.get(tag)]);
  const copy = mustAccept(() => decodeHeader(encodeHeader(header), "copy"));
  assert.deepEqual(entries(copy), entries(header));
  const amended = encodeAmendedHeader(header.set(Tag.INSTALLTIME, 1));
  assert.deepEqual(entries(mustAccept(() => decodeHeader(amended, "amended"))), entries(header));
}

/** The targets for query formats and binary headers. */
export function headerTargets(): Record<string, Target> {
  return {
    format: textTarget(FORMATS, (text) => compileQueryFormat(text)(sampleHeader())),
    header: (random) => {
      const region = random.pick([Tag.HEADERIMMUTABLE, undefined]);
      const blob = mutateBytes(encodeHeader(oddHeader(random), { region }), random);
      const formatter = random.pick(Object.keys(FORMATTERS));
      return { input: blob.toHex(), check: () => checkBlob(blob, formatter) };
    },
  };
}
