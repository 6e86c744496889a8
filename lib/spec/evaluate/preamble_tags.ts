import type { DependencyKind } from "../../requirement/mod.ts";

/** How a preamble tag is read. */
export type TagRule =
  /** One value, which also defines a macro. `token` forbids spaces. */
  | { kind: "text"; token?: boolean; translated?: boolean }
  | { kind: "dependency"; list: DependencyKind; build?: boolean; qualified?: boolean }
  /** A restriction on the build host, kept in the source header. */
  | { kind: "platforms" }
  | { kind: "special"; token?: boolean; qualified?: boolean };

const RULES: Record<string, TagRule> = {
  name: { kind: "text", token: true },
  version: { kind: "text", token: true },
  release: { kind: "text", token: true },
  epoch: { kind: "text", token: true },
  url: { kind: "text", token: true },
  bugurl: { kind: "text", token: true },
  disttag: { kind: "text", token: true },
  modularitylabel: { kind: "text", token: true },
  license: { kind: "text" },
  sourcelicense: { kind: "special" },
  distribution: { kind: "text" },
  disturl: { kind: "text" },
  vendor: { kind: "text" },
  packager: { kind: "text" },
  vcs: { kind: "text" },
  translationurl: { kind: "text", token: true },
  upstreamreleases: { kind: "text", token: true },
  summary: { kind: "text", translated: true },
  group: { kind: "text", translated: true },
  requires: { kind: "dependency", list: "requires", qualified: true },
  prereq: { kind: "dependency", list: "requires", qualified: true },
  recommends: { kind: "dependency", list: "recommends", qualified: true },
  suggests: { kind: "dependency", list: "suggests", qualified: true },
  supplements: { kind: "dependency", list: "supplements", qualified: true },
  enhances: { kind: "dependency", list: "enhances", qualified: true },
  orderwithrequires: { kind: "dependency", list: "order", qualified: true },
  provides: { kind: "dependency", list: "provides" },
  conflicts: { kind: "dependency", list: "conflicts" },
  obsoletes: { kind: "dependency", list: "obsoletes" },
  buildrequires: { kind: "dependency", list: "requires", build: true },
  buildprereq: { kind: "dependency", list: "requires", build: true },
  buildconflicts: { kind: "dependency", list: "conflicts", build: true },
  excludearch: { kind: "platforms" },
  exclusivearch: { kind: "platforms" },
  excludeos: { kind: "platforms" },
  exclusiveos: { kind: "platforms" },
  source: { kind: "special" },
  patch: { kind: "special" },
  nosource: { kind: "special" },
  nopatch: { kind: "special" },
  prefix: { kind: "special" },
  prefixes: { kind: "special" },
  buildarch: { kind: "special" },
  buildarchitectures: { kind: "special" },
  buildsystem: { kind: "special", token: true },
  buildoption: { kind: "special", qualified: true },
  docdir: { kind: "special", token: true },
  icon: { kind: "special", token: true },
  removepathpostfixes: { kind: "special" },
  buildroot: { kind: "special" },
  autoreq: { kind: "special" },
  autoprov: { kind: "special" },
  autoreqprov: { kind: "special" },
};

/** The rule for a tag, by its name in lower case. */
export function ruleOfTag(name: string): TagRule | undefined {
  return Object.hasOwn(RULES, name) ? RULES[name] : undefined;
}
