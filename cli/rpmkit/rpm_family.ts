/** rpm, rpmspec and rpmbuild, whose flags choose which of our commands does the work. */
import { UsageError } from "../../lib/base/mod.ts";
import type { Command } from "../framework/mod.ts";
import { type StandIn, withSwitch } from "./adapt.ts";
import { givenFlags } from "./given_flags.ts";
import { rpmMode } from "./rpm_mode.ts";

interface Mode {
  /** Any of these selects the mode. The first mode that is selected wins. */
  flags: string;
  usage: string;
  load(given: Set<string>): Promise<Command>;
}

const EVALUATE: Mode = {
  flags: "-E --eval --showrc",
  usage: "{-E TEXT | --showrc}",
  load: () => rpmMode("evalspec"),
};

/** Unlike qf, `rpm -q NAME` means an installed package even where a file has that name. */
async function queryInstalled(): Promise<Command> {
  const qf = await rpmMode("qf");
  return {
    ...qf,
    run(args, io) {
      if (!args.has("root")) args.given.unshift({ name: "root", value: "/" });
      return qf.run(args, io);
    },
  };
}

const RPM: Mode[] = [
  {
    flags: "-q --query --querytags",
    usage: "-q [OPTION...] {NAME... | -p PACKAGE... | SELECTION}",
    load: queryInstalled,
  },
  { flags: "-V --verify", usage: "-V [OPTION...] NAME...", load: () => rpmMode("verifyrpm") },
  { flags: "-K --checksig", usage: "-K [OPTION...] PACKAGE...", load: () => rpmMode("checksig") },
  {
    flags: "--import",
    usage: "--import [--root DIR] KEYFILE...",
    // The keys go where -K, with the same options, looks for them.
    load: (given) =>
      rpmMode(["-r", "--root", "--dbpath"].some((f) => given.has(f)) ? "installrpm" : "checksig"),
  },
  {
    flags: "--addsign --resign --delsign",
    usage: "{--addsign | --resign | --delsign} [OPTION...] PACKAGE...",
    load: () => rpmMode("addsign"),
  },
  {
    flags: "-i -U -F -e --install --upgrade --freshen --erase",
    usage: "{-i | -U | -F | -e} --root DIR [OPTION...] {PACKAGE... | NAME...}",
    load: () => rpmMode("installrpm"),
  },
  {
    flags: "--initdb --rebuilddb --setperms --setugids",
    usage: "{--initdb | --rebuilddb | --setperms NAME... | --setugids NAME...} --root DIR",
    load: () => rpmMode("installrpm"),
  },
  EVALUATE,
];

const RPMSPEC: Mode[] = [
  {
    flags: "-q --query --querytags",
    usage: "-q [OPTION...] SPEC...",
    load: async () => withSwitch(await rpmMode("qf"), "specfile"),
  },
  { flags: "-P --parse", usage: "-P [OPTION...] SPEC...", load: () => rpmMode("evalspec") },
  EVALUATE,
];

const RPMBUILD: Mode[] = [
  {
    flags: "-b -t -r --rebuild --recompile",
    usage: "{-bSTAGE | -tSTAGE | -rSTAGE | --rebuild | --recompile} [OPTION...] FILE...",
    load: () => rpmMode("buildrpm"),
  },
  EVALUATE,
];

/** The tool with no mode: its help, its version, or the error that says to choose one. */
function modeless(name: string, modes: Mode[], given: Set<string>): StandIn {
  const flags = modes.flatMap(({ flags }) => flags.split(" "));
  return {
    name,
    summary: "A stand-in, served by rpmkit",
    usage: modes.map(({ usage }) => usage),
    options: [{ long: "version", help: "Show the version of rpm that rpmkit follows" }],
    examples: [{ run: `${name} --help --showrc`, note: "Show a mode's options" }],
    argv: given.has("--help") ? ["--help"] : [],
    async run(_args, io) {
      if (!given.has("--version")) {
        throw new UsageError(`Choose a mode that rpmkit serves: ${flags.join(", ")}`);
      }
      const { loadMacros } = await import("../../lib/macro/mod.ts");
      io.out(`RPM version ${(await loadMacros({ distro: "none" })).expand("%{rpmversion}")}\n`);
    },
  };
}

async function choose(name: string, modes: Mode[], argv: string[]): Promise<StandIn> {
  const given = givenFlags(argv);
  const mode = modes.find(({ flags }) => flags.split(" ").some((flag) => given.has(flag)));
  return mode && !given.has("--version") ? await mode.load(given) : modeless(name, modes, given);
}

export const rpm = (argv: string[]): Promise<StandIn> => choose("rpm", RPM, argv);
export const rpmspec = (argv: string[]): Promise<StandIn> => choose("rpmspec", RPMSPEC, argv);
export const rpmbuild = (argv: string[]): Promise<StandIn> => choose("rpmbuild", RPMBUILD, argv);
