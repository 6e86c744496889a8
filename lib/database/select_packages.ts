import { RpmkitError } from "../base/mod.ts";
import { type Header, Tag } from "../header/mod.ts";
import type { DependencyKind } from "../requirement/mod.ts";
import { dependencyKeys } from "./dependency_keys.ts";
import { fileOwners } from "./file_owners.ts";
import { matchLabel } from "./match_label.ts";
import { valueText } from "./match_patterns.ts";
import type { Database } from "./open_database.ts";
import type { InstalledPackage } from "./row.ts";

interface Way {
  find(database: Database, key: string): InstalledPackage[];
  /** What to say when nothing is found. */
  none(key: string): string;
}

/** Finds a package once for each of its keys that is the wanted one, as rpm's indexes do. */
function byKeys(keysOf: (header: Header) => readonly string[]): Way["find"] {
  return ({ packages }, wanted) =>
    packages.flatMap((one) => keysOf(one.header).filter((key) => key === wanted).map(() => one));
}

function byDependency(kind: DependencyKind): Way {
  return {
    find: byKeys((header) => dependencyKeys(header, kind).map(({ key }) => key)),
    none: (key) => `No package ${kind} ${key}`,
  };
}

function byPath(installedOnly: boolean, none: Way["none"]): Way {
  return {
    find(database, path) {
      const owners = fileOwners(database, path, { installedOnly });
      return owners.length > 0 ? owners : byDependency("provides").find(database, path);
    },
    none,
  };
}

function byDigest(what: string, tag: number, digits: number[]): Way {
  return {
    find(database, key) {
      if (!/^[\da-f]+$/i.test(key) || !digits.includes(key.length)) {
        throw new RpmkitError(`Malformed ${what} "${key}": give ${digits.join(", ")} hex digits`);
      }
      const find = byKeys((header) => header.get(tag)?.values.map(valueText) ?? []);
      return find(database, key.toLowerCase());
    },
    none: (key) => `No package has the ${what} ${key}`,
  };
}

function byNumber(what: string, tag: number): Way {
  return {
    find({ packages }, key) {
      if (!/^(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.test(key)) {
        throw new RpmkitError(`Malformed ${what} "${key}": give a number`);
      }
      const number = /^0\d/.test(key) ? parseInt(key, 8) : Number(key);
      return packages.filter(({ header }) => header.number(tag) === number);
    },
    none: (key) => `No package has the ${what} ${key}`,
  };
}

const unowned = (path: string): string => `File ${path} is not owned by any package`;

const WAYS = {
  label: (): Way => ({
    find: ({ packages }, label) => matchLabel(packages, label),
    none: (label) => `Package ${label} is not installed`,
  }),
  file: (): Way => byPath(true, unowned),
  path: (): Way => byPath(false, unowned),
  group: (): Way => ({
    find: byKeys((header) => header.strings(Tag.GROUP).slice(0, 1)),
    none: (group) => `Group ${group} does not contain any packages`,
  }),
  whatprovides(key: string): Way {
    const byName = byDependency("provides");
    return /^[/.]/.test(key) ? byPath(true, byName.none) : byName;
  },
  whatrequires: (): Way => byDependency("requires"),
  whatconflicts: (): Way => byDependency("conflicts"),
  whatobsoletes: (): Way => byDependency("obsoletes"),
  whatrecommends: (): Way => byDependency("recommends"),
  whatsuggests: (): Way => byDependency("suggests"),
  whatsupplements: (): Way => byDependency("supplements"),
  whatenhances: (): Way => byDependency("enhances"),
  triggeredby: (): Way => ({
    find: byKeys((header) => [...new Set(header.strings(Tag.TRIGGERNAME))]),
    none: (name) => `No package is triggered by ${name}`,
  }),
  fileid: (): Way => byDigest("file digest", Tag.FILEDIGESTS, [32, 40, 56, 64, 96, 128]),
  hdrid: (): Way => byDigest("header digest", Tag.SHA1HEADER, [40]),
  pkgid: (): Way => byDigest("package digest", Tag.SIGMD5, [32]),
  tid: (): Way => byNumber("transaction id", Tag.INSTALLTID),
  querybynumber: (): Way => byNumber("record number", Tag.DBINSTANCE),
};

/** A way to choose packages: `label` for a name or NEVRA, else the name of rpm's option. */
export type Selector = keyof typeof WAYS;

/** The packages that a key selects, by record number. One that matches twice is there twice. */
export function findPackages(database: Database, by: Selector, key: string): InstalledPackage[] {
  return WAYS[by](key).find(database, key);
}

/** As {@link findPackages}, but finding nothing is an error. */
export function selectPackages(database: Database, by: Selector, key: string): InstalledPackage[] {
  const found = findPackages(database, by, key);
  if (found.length === 0) throw new RpmkitError(WAYS[by](key).none(key));
  return found;
}
