import { UsageError } from "../../lib/base/mod.ts";
import {
  type Database,
  type DatabasePlace,
  type InstalledPackage,
  matchPatterns,
  openDatabase,
  type Selector,
  selectPackages,
} from "../../lib/database/mod.ts";
import type { Arguments } from "./arguments.ts";
import type { Option } from "./command.ts";

/** The options that say where the database is. */
export const databasePlaceOptions: Option[] = [
  { long: "root", short: "r", value: "DIR", help: "Use the system installed under this folder" },
  { long: "dbpath", value: "DIR", help: "Use the database in this folder, inside the root" },
];

/** The switches that say what the operands are. Without one, they are names or NEVRAs. */
export const selectionOptions: (Option & { long: Selector | "all" })[] = [
  { long: "all", short: "a", help: "Select all installed packages, or those that match patterns" },
  { long: "file", short: "f", help: "Select the owners of installed files" },
  { long: "path", help: "Select the owners of paths, installed or not" },
  { long: "group", short: "g", help: "Select the packages of groups" },
  { long: "whatprovides", help: "Select what provides capabilities or files" },
  { long: "whatrequires", help: "Select what requires capabilities" },
  { long: "whatconflicts", help: "Select what conflicts with capabilities" },
  { long: "whatobsoletes", help: "Select what obsoletes capabilities" },
  { long: "whatrecommends", help: "Select what recommends capabilities" },
  { long: "whatsuggests", help: "Select what suggests capabilities" },
  { long: "whatsupplements", help: "Select what supplements capabilities" },
  { long: "whatenhances", help: "Select what enhances capabilities" },
  { long: "triggeredby", help: "Select what has a trigger on the named packages" },
  { long: "fileid", help: "Select by a file's digest" },
  { long: "hdrid", help: "Select by the header's SHA-1 digest" },
  { long: "pkgid", help: "Select by the package's MD5 digest" },
  { long: "tid", help: "Select by the id of the installing transaction" },
  { long: "querybynumber", help: "Select by the database's record number" },
];

/** Every option of a command that selects installed packages. */
export const databaseOptions: Option[] = [...databasePlaceOptions, ...selectionOptions];

/** What `--root` and `--dbpath` say. An empty one, as from an unset variable, is refused. */
export function databasePlace(args: Arguments): DatabasePlace {
  const empty = databasePlaceOptions.find(({ long }) => args.value(long) === "");
  if (empty) throw new UsageError(`--${empty.long} needs a folder`);
  return { root: args.value("root"), dbpath: args.value("dbpath") };
}

/** The installed packages that a command line asks for. */
export interface InstalledSelection {
  database: Database;
  /** What to select, in order. All the patterns of `--all` count as one. */
  operands: string[];
  /** Throws where an operand selects nothing, but for `--all`. */
  select(operand: string): InstalledPackage[];
}

/** Opens the database that the options name, and selects as they say. */
export async function selectInstalled(args: Arguments): Promise<InstalledSelection> {
  const by = args.oneOf(...selectionOptions.map(({ long }) => long)) ?? "label";
  if (by !== "all" && args.operands.length === 0) {
    throw new UsageError(
      by === "label" ? "Name an installed package, or pass --all" : `--${by} needs an operand`,
    );
  }
  const matches = matchPatterns(by === "all" ? args.operands : []);
  const database = await openDatabase({ ...databasePlace(args), digest: !args.has("nodigest") });
  return {
    database,
    operands: by === "all" ? [database.file] : args.operands,
    select: (operand) =>
      by === "all"
        ? database.packages.filter(({ header }) => matches(header))
        : selectPackages(database, by, operand),
  };
}
