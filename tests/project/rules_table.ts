/** How to try each command. A string in place of a call is the reason why the rule cannot apply. */

type Words = string[];

export interface Row {
  /** A call that works, less its inputs. */
  args: Words;
  /** Two files that it takes, whose results say `alpha` and `beta`. */
  inputs: [string, string] | string;
  /** The operands of a command that takes no files. */
  operands?: Words;
  /** What the call prints. */
  prints: RegExp;
  /** A whole call with a cluster of short flags first. */
  cluster: Words | string;
  /** A long option and its value, which the call accepts. */
  valued: [string, string] | string;
  /** Options that replace a file, and that file. */
  replaces: { args: Words; file: string } | string;
  /** A whole call that is coloured on a terminal. */
  coloured?: Words;
  noInputNeeded?: string;
  noStdin?: string;
  noJson?: string;
  noCarryingOn?: string;
}

const words = (text: string): Words => text.split(" ");
const SPECS: Row["inputs"] = ["alpha.spec", "beta.spec"];
const PACKAGES: Row["inputs"] = ["alpha.rpm", "beta.rpm"];
const DISTRO: Row["valued"] = ["--distro", "none"];
const READS = "It changes no file";
const NO_SWITCHES = "It has no short switch to put before another flag";
const VERIFY = words("--root image --nodeps --nocaps --nouser --nogroup --nomtime --nomode");

export const rows: Record<string, Row> = {
  qf: {
    args: [],
    inputs: SPECS,
    prints: /^alpha-1-1.noarch\n$/,
    cluster: words("-qpil alpha.rpm"),
    valued: DISTRO,
    replaces: READS,
  },
  verifyrpm: {
    args: ["-v", "-p", ...VERIFY],
    inputs: PACKAGES,
    prints: /^\.{9} +\/opt\/alpha\n$/,
    cluster: ["-Vvp", ...VERIFY, "alpha.rpm"],
    valued: ["--root", "image"],
    replaces: READS,
  },
  bumpspec: {
    args: ["--stdout"],
    inputs: SPECS,
    prints: /^Release: 2$/m,
    cluster: words("-rDcRebuild --stdout alpha.spec"),
    valued: ["--comment", "a=b"],
    replaces: { args: ["link"], file: "alpha.spec" },
    coloured: ["--datestamp", "Tue Jan 06 2025", "alpha.spec"],
  },
  editspec: {
    args: words("--stdout --set Version=7"),
    inputs: SPECS,
    prints: /^Version: 7$/m,
    cluster: NO_SWITCHES,
    valued: ["--set", "License=0BSD"],
    replaces: { args: words("--set Version=7 link"), file: "alpha.spec" },
    coloured: words("--set Release=5 auto.spec"),
  },
  evalspec: {
    args: [],
    inputs: SPECS,
    prints: /^Name: alpha$/m,
    cluster: words("-PE%name alpha.spec"),
    valued: DISTRO,
    replaces: READS,
  },
  lintspec: {
    args: [],
    inputs: SPECS,
    prints: /:21:23: warning: .* changelog/,
    cluster: NO_SWITCHES,
    valued: DISTRO,
    replaces: { args: words("--fix link"), file: "alpha.spec" },
    coloured: ["alpha.spec"],
  },
  newspec: {
    args: [],
    inputs: "Its operands are names",
    operands: ["gamma"],
    prints: /^gamma.spec\n$/,
    cluster: words("-mDo- gamma"),
    valued: ["--type", "cmake"],
    replaces: "It refuses to write over a file",
  },
  setuptree: {
    args: [],
    inputs: "It takes no operand",
    prints: /^Created .*SPECS$/m,
    cluster: ["-nD_topdir /tree"],
    valued: DISTRO,
    replaces: { args: words("--topdir tree"), file: ".rpmmacros" },
  },
  buildreqs: {
    args: words("-N --all --python-version 3.13"),
    inputs: ["alpha.txt", "beta.txt"],
    prints: /^python3dist\(alpha\)\n$/,
    cluster: words("-Nv --all --python-version 3.13 alpha.txt"),
    valued: ["--format", "plain"],
    replaces: READS,
    noInputNeeded: "As in its peer, a project may have no requirement file",
    noCarryingOn: "Its files make one list, and a part of that would be a wrong answer",
  },
  savefiles: {
    args: words("--buildroot wheel"),
    inputs: "Its operands are globs",
    operands: ["alpha"],
    prints: /site-packages\/alpha.py$/m,
    cluster: words("-aL --buildroot wheel alpha"),
    valued: ["--rpm-version", "4.18"],
    replaces: { args: words("--buildroot wheel -o link alpha"), file: "alpha.txt" },
  },
  pyprojectmacros: {
    args: [],
    inputs: "Its operand is an action",
    operands: ["print"],
    prints: /^%pyproject_wheel/m,
    cluster: "Its one short switch needs a build in progress",
    valued: ["--python", "python3"],
    replaces: "It writes only within a build's own folders",
    noJson: "It prints a macro file, for rpm to read",
  },
  buildrpm: {
    args: words("-bb --nodeps"),
    inputs: SPECS,
    prints: /^Wrote: .*alpha-1-1.noarch.rpm\n$/,
    cluster: words("-vbs --nodeps alpha.spec"),
    valued: ["--format", "6"],
    replaces: "It makes new files, and edits none",
  },
  installrpm: {
    args: words("-U -v --root root --justdb --noorder"),
    inputs: PACKAGES,
    prints: /^alpha-1-1.noarch$/m,
    cluster: words("-Uvh --root root --justdb alpha.rpm"),
    valued: DISTRO,
    replaces: "An installed file takes its mode from the package",
    noCarryingOn: "Its packages make one transaction, which a bad one stops",
  },
  checksig: {
    args: ["--nosignature"],
    inputs: PACKAGES,
    prints: /: digests OK\n$/,
    cluster: words("-Kv --nosignature alpha.rpm"),
    valued: ["--keyring", "empty"],
    replaces: "It writes only its own store of keys",
  },
  addsign: {
    args: words("--resign --key-file key.asc"),
    inputs: PACKAGES,
    prints: /^$/,
    cluster: NO_SWITCHES,
    valued: DISTRO,
    replaces: { args: words("--key-file key.asc link"), file: "alpha.rpm" },
  },
  unpackrpm: {
    args: words("-v -C out"),
    inputs: PACKAGES,
    prints: /^\/opt\/alpha\n$/,
    cluster: words("-vCout alpha.rpm"),
    valued: ["--path", "/opt"],
    replaces: "An extracted file takes its mode from the package",
  },
  getsources: {
    args: [],
    inputs: ["auto.spec", "beta-source.spec"],
    prints: /^Source0: \S+alpha.txt\n$/,
    cluster: words("-lS auto.spec"),
    valued: ["--jobs", "2"],
    replaces: { args: words("--write-sources --sources-file link auto.spec"), file: "sources" },
  },
  publish: {
    args: words("--build --dry-run"),
    inputs: SPECS,
    prints: /alpha/,
    cluster: words("-nwQUIET=1 --build alpha.spec"),
    valued: ["--set", "QUIET=1"],
    replaces: "It makes new files, and edits none",
    noStdin: "It builds and finds packages by a spec that stays on disk",
  },
  vercmp: {
    args: ["--sort"],
    inputs: "Its operands are versions",
    operands: ["1.10", "1.9"],
    prints: /^1.9\n1.10\n$/,
    cluster: "It has one short flag",
    valued: "Its one option with a value is a mode of its own",
    replaces: READS,
  },
};
