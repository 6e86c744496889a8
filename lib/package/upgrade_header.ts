import { type Header, setFilePaths, Tag } from "../header/mod.ts";
import { formatEvr, Sense } from "../requirement/mod.ts";

/** Before v4 a package did not list itself among what it provides. */
function provideSelf(header: Header): void {
  const name = header.string(Tag.NAME);
  if (name === undefined) return;
  const version = formatEvr({
    epoch: header.number(Tag.EPOCH)?.toString(),
    version: header.string(Tag.VERSION) ?? "",
    release: header.string(Tag.RELEASE),
  });
  const provides = header.dependencies("provides");
  if (provides.some((one) => one.name === name && one.version === version)) return;
  header.setDependencies("provides", [...provides, { name, flags: Sense.EQUAL, version }]);
}

/** Gives an old header the tags that later ones have. `source` is what the lead says. */
export function upgradeHeader(header: Header, source: boolean): void {
  if (header.has(Tag.OLDFILENAMES) && !header.has(Tag.BASENAMES)) {
    setFilePaths(header, header.strings(Tag.OLDFILENAMES));
  }
  if (!header.has(Tag.SOURCERPM) && !header.has(Tag.SOURCEPACKAGE)) {
    if (source) header.set(Tag.SOURCEPACKAGE, 1);
    else header.set(Tag.SOURCERPM, "(none)");
  }
  if (!header.has(Tag.HEADERIMMUTABLE) && header.has(Tag.SOURCERPM)) provideSelf(header);
}
