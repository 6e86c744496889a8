import { UsageError } from "../../lib/base/mod.ts";
import { databaseOptions, selectionOptions } from "../framework/database_options.ts";
import { macroOptions } from "../framework/macro_options.ts";
import { type Arguments, dataOptions, type Option } from "../framework/mod.ts";

const MODES = [
  { long: "install", short: "i", help: "Install packages, beside other versions" },
  { long: "upgrade", short: "U", help: "Install packages in place of other versions" },
  { long: "freshen", short: "F", help: "Upgrade only what is installed in an older version" },
  { long: "erase", short: "e", help: "Erase installed packages" },
  { long: "initdb", help: "Make an empty database, if there is none" },
  { long: "rebuilddb", help: "Rebuild the database from its headers" },
  { long: "import", help: "Add public keys to the database" },
  { long: "setperms", help: "Restore the modes of packages' files" },
  { long: "setugids", help: "Restore the owners of packages' files" },
] as const;

/** What a call does. */
export type Mode = typeof MODES[number]["long"];

const SCRIPTS = "pre post preun postun pretrans posttrans preuntrans postuntrans".split(" ");
const TRIGGERS = ["triggerprein", "triggerin", "triggerun", "triggerpostun"];

const DROPPED = {
  aid: "Name the packages that are needed",
  nosuggest: "Leave it out",
  repackage: "Keep the old package files instead",
  rollback: "Use -U --oldpackage with the old package files",
};

/** The options that mean nothing for an erase. */
const INCOMING: Option[] = [
  { long: "oldpackage", help: "Allow a downgrade" },
  { long: "replacepkgs", help: "Install a package that is installed already" },
  { long: "replacefiles", help: "Replace files that belong to other packages" },
  { long: "excludedocs", help: "Leave documentation out" },
  { long: "includedocs", help: "Install documentation despite %_excludedocs" },
  { long: "excludepath", value: "PATH", help: "Leave out the files under this path" },
  { long: "allfiles", help: "Also install missingok files that were removed" },
  { long: "prefix", value: "NEW", help: "Move a relocatable package's prefix here" },
  { long: "relocate", value: "OLD=NEW", help: "Move the files under one path to another" },
  { long: "badreloc", help: "Relocate paths that the package does not offer" },
  { long: "ignorearch", help: "Allow another architecture" },
  { long: "ignoreos", help: "Allow another operating system" },
];

export const installOptions: Option[] = [
  ...MODES,
  { long: "test", aliases: ["dry-run"], help: "Check, and change nothing" },
  { long: "justdb", help: "Change the database only" },
  { long: "force", help: "Same as --replacepkgs --replacefiles --oldpackage" },
  { long: "nodeps", help: "Do not check dependencies" },
  { long: "noorder", help: "Keep the packages in the order given" },
  ...INCOMING,
  { long: "allmatches", help: "Erase every package that a name matches" },
  { long: "ignoresize", help: "Do not check disk space" },
  { long: "nosignature", help: "Do not check signatures" },
  { long: "nodigest", help: "Do not check the digests of packages and headers" },
  { long: "nofiledigest", aliases: ["nomd5"], help: "Do not check the digests of files" },
  { long: "noscripts", help: "Run no scriptlets or triggers" },
  { long: "notriggers", help: "Run no triggers" },
  ...[...SCRIPTS, ...TRIGGERS].map((kind) => ({ long: `no${kind}`, help: `Do not run %${kind}` })),
  { long: "verbose", short: "v", help: "Name each package" },
  { long: "hash", short: "h", help: "Print hash marks as packages go in" },
  { long: "percent", help: "Print percentages as packages go in" },
  { long: "quiet", help: "Print no progress" },
  ...dataOptions,
  ...databaseOptions,
  ...macroOptions,
  ...Object.keys(DROPPED).map((long) => ({ long, help: "Refused: rpm has dropped it" })),
];

/** The mode of a command line, whose options must suit it. */
export function modeOf(args: Arguments): Mode {
  for (const [name, advice] of Object.entries(DROPPED)) {
    if (args.has(name)) throw new UsageError(`rpm has dropped --${name}. ${advice}`);
  }
  const mode = args.oneOf(...MODES.map(({ long }) => long));
  if (!mode) throw new UsageError("Say what to do: -i, -U, -F or -e, or see --help");
  const only = (names: string[], modes: Mode[]): void => {
    const wrong = modes.includes(mode) ? undefined : names.find((name) => args.has(name));
    if (wrong) throw new UsageError(`--${wrong} cannot be used with --${mode}`);
  };
  only(INCOMING.map(({ long }) => long), ["install", "upgrade", "freshen"]);
  only(["test", "justdb", "json", "yaml"], ["install", "upgrade", "freshen", "erase"]);
  only(["allmatches"], ["erase"]);
  only(selectionOptions.map(({ long }) => long), ["setperms", "setugids"]);
  if (args.values("define").some((text) => /^\s*%?_dbpath\s/.test(text))) {
    throw new UsageError("%_dbpath is not read. Use --dbpath");
  }
  args.oneOf("excludedocs", "includedocs");
  args.oneOf("prefix", "relocate");
  return mode;
}

/** What `--prefix`, `--relocate` and `--excludepath` say. */
export function pathOptions(
  args: Arguments,
): { prefix?: string; moves: { from: string; to: string }[]; excluded: string[] } {
  const absolute = (option: string, path: string): string => {
    if (path.startsWith("/")) return path;
    throw new UsageError(`--${option} needs a path that starts with /, not "${path}"`);
  };
  const prefix = args.value("prefix");
  return {
    prefix: prefix === undefined ? undefined : absolute("prefix", prefix),
    moves: args.values("relocate").map((text) => {
      const [, from, to] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
      if (to === undefined) throw new UsageError(`--relocate needs OLD=NEW, not "${text}"`);
      return { from: absolute("relocate", from), to: absolute("relocate", to) };
    }),
    excluded: args.values("excludepath").map((path) => absolute("excludepath", path)),
  };
}

/** The `--no…` flags that turn scripts off, each without its `--no`. */
export function skippedScripts(args: Arguments): string[] {
  if (args.has("justdb")) return ["scripts"];
  return ["scripts", "triggers", ...SCRIPTS, ...TRIGGERS].filter((kind) => args.has(`no${kind}`));
}
