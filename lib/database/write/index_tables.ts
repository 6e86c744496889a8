import { type Header, Tag } from "../../header/mod.ts";
import type { DependencyKind } from "../../requirement/mod.ts";
import { dependencyKeys } from "../dependency_keys.ts";

/** A row of an index: a key, and the position in the header that it stands for. */
export interface IndexKey {
  key: string | Uint8Array;
  index: number;
}

/** One of the tables by which rpm finds packages. */
export interface IndexTable {
  name: string;
  /** One text for each package, a list of texts, or one blob. It decides the SQL indexes. */
  shape: "text" | "list" | "blob";
  keys(header: Header): IndexKey[];
}

function single(name: string, tag: number): IndexTable {
  const keys = (header: Header): IndexKey[] =>
    header.strings(tag).slice(0, 1).map((key) => ({ key, index: 0 }));
  return { name, shape: "text", keys };
}

function list(name: string, keysOf: (header: Header) => IndexKey[]): IndexTable {
  return { name, shape: "list", keys: keysOf };
}

function each(header: Header, tag: number): IndexKey[] {
  return header.strings(tag).map((key, index) => ({ key, index }));
}

function dependencies(name: string, kind: DependencyKind): IndexTable {
  return list(name, (header) => dependencyKeys(header, kind));
}

/** A file trigger's prefix leads to its script's position, not to its own. */
function fileTriggers(name: string, prefixes: number, scripts: number): IndexTable {
  return list(name, (header) => {
    const script = header.numbers(scripts);
    return header.strings(prefixes).map((key, i) => ({ key, index: script[i] ?? i }));
  });
}

function blob(name: string, keyOf: (header: Header) => Uint8Array | undefined): IndexTable {
  const keys = (header: Header): IndexKey[] => {
    const key = keyOf(header);
    return key ? [{ key, index: 0 }] : [];
  };
  return { name, shape: "blob", keys };
}

/** Every index of a database. */
export function indexTables(): IndexTable[] {
  return [
    single("Name", Tag.NAME),
    list("Basenames", (header) => each(header, Tag.BASENAMES)),
    single("Group", Tag.GROUP),
    dependencies("Requirename", "requires"),
    dependencies("Providename", "provides"),
    dependencies("Conflictname", "conflicts"),
    dependencies("Obsoletename", "obsoletes"),
    list("Triggername", (header) => {
      const names = header.strings(Tag.TRIGGERNAME);
      return each(header, Tag.TRIGGERNAME)
        .filter(({ index }) => names.indexOf(names[index]) === index);
    }),
    list("Dirnames", (header) => each(header, Tag.DIRNAMES)),
    blob("Installtid", (header) => {
      const tid = header.number(Tag.INSTALLTID);
      return tid === undefined ? undefined : new Uint8Array(Uint32Array.of(tid).buffer);
    }),
    blob("Sigmd5", (header) => header.bytes(Tag.SIGMD5)),
    single("Sha1header", Tag.SHA1HEADER),
    fileTriggers("Filetriggername", Tag.FILETRIGGERNAME, Tag.FILETRIGGERINDEX),
    fileTriggers("Transfiletriggername", Tag.TRANSFILETRIGGERNAME, Tag.TRANSFILETRIGGERINDEX),
    dependencies("Recommendname", "recommends"),
    dependencies("Suggestname", "suggests"),
    dependencies("Supplementname", "supplements"),
    dependencies("Enhancename", "enhances"),
  ];
}
