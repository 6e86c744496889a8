import { quoteWord, RpmkitError } from "../../../base/mod.ts";
import type { MacroContext } from "../../macro_context.ts";
import { type Call, defineFunction } from "../define_function.ts";

interface Patch {
  number: number;
  path: string;
}

interface Backend {
  start: string[];
  /** The command that reads the patch on its standard input. */
  apply(patch: Patch, strip: string, quiet: boolean): string;
}

const fileName = ({ path }: Patch) => quoteWord(path.slice(path.lastIndexOf("/") + 1));
const AUTHOR = '"%{__scm_author}"';
const BASE = '-m "%{name}-%{version} base"';
const GIT = [
  "%{__git} init -q",
  '%{__git} config user.name "%{__scm_username}"',
  '%{__git} config user.email "%{__scm_usermail}"',
  "%{__git} config gc.auto 0",
  "%{__git} add --force .",
  `%{__git} commit -q --allow-empty -a --author ${AUTHOR} ${BASE}`,
  "%{__git} checkout --track -b rpm-build",
];

function patchCommand(strip: string, quiet: boolean): string {
  return `%{__patch} ${strip} ${quiet ? "-s" : ""} --fuzz=%{_default_patch_fuzz} ` +
    "%{_default_patch_flags}";
}

const BACKENDS: Record<string, Backend> = {
  patch: { start: [], apply: (_, strip, quiet) => patchCommand(strip, quiet) },
  gendiff: {
    start: [],
    apply: ({ number }, strip, quiet) => `${patchCommand(strip, quiet)} -b --suffix .${number}`,
  },
  git: {
    start: GIT,
    apply: (patch, strip) =>
      `%{__git} apply --index --reject ${strip} -\n` +
      `%{__git} commit -q -m ${fileName(patch)} --author ${AUTHOR}`,
  },
  git_am: { start: GIT, apply: (_, strip) => `%{__git} am --reject -q ${strip}` },
  hg: {
    start: ["%{__hg} init -q .", `%{__hg} commit -q -A --user ${AUTHOR} ${BASE}`],
    apply: (patch, strip) => `%{__hg} import - ${strip} -m ${fileName(patch)} --user ${AUTHOR}`,
  },
  bzr: {
    start: [
      "%{__bzr} init -q",
      `%{__bzr} whoami --branch ${AUTHOR}`,
      "%{__bzr} add -q .",
      `%{__bzr} commit -q ${BASE}`,
    ],
    apply: (patch, strip, quiet) =>
      `${patchCommand(strip, quiet)}\n%{__bzr} commit -q -m ${fileName(patch)}`,
  },
  quilt: {
    start: [],
    apply: (patch, strip) =>
      `%{__quilt} import ${strip} -P ${fileName(patch)} /dev/stdin && %{__quilt} push -q`,
  },
};

function backendOf(name: string): Backend {
  if (Object.hasOwn(BACKENDS, name)) return BACKENDS[name];
  throw new RpmkitError(`%autosetup has no -S ${name}. Use ${Object.keys(BACKENDS).join(", ")}`);
}

/** The paths or numbers that the spec has declared so far. */
function declared<Item>({ context }: Call, table: string): Item[] {
  return (context.luaGlobals.get(table) ?? []) as Item[];
}

function patchesOf(call: Call): Patch[] {
  const numbers = declared<number>(call, "patch_nums");
  return declared<string>(call, "patches").map((path, at) => ({ path, number: numbers[at] }));
}

function applyPatches(call: Call, patches: Patch[]): string {
  const backend = backendOf(call.known(call.value("__scm")));
  const strip = call.has("p") ? `-p${call.option("p")}` : "";
  return patches.map((patch) =>
    `%{__rpmuncompress} ${quoteWord(patch.path)} | ${backend.apply(patch, strip, !call.has("v"))}\n`
  ).join("");
}

function autopatch(call: Call): string {
  const patches = patchesOf(call);
  const low = Number(call.known(call.option("m") ?? "0"));
  const high = Number(call.known(call.option("M") ?? "Infinity"));
  const named = call.args.map((word) => {
    const patch = patches.find(({ number }) => number === Number(call.known(word)));
    if (!patch) throw new RpmkitError(`%autopatch names patch ${word}, which is not declared`);
    return patch;
  });
  const inRange = patches.filter(({ number }) => number >= low && number <= high);
  return applyPatches(call, named.length > 0 ? named : inRange);
}

function autosetup(call: Call): string {
  if (call.has("S")) call.set("__scm", call.option("S")!);
  const passed = [..."abcCDnT"].filter((letter) => call.has(letter))
    .map((letter) => `-${letter} ${call.option(letter)}`.trim());
  const setup = ["%setup", ...passed, ...call.has("v") ? [] : ["-q"]].join(" ");
  const { start } = backendOf(call.known(call.value("__scm")));
  return [setup, ...start, call.has("N") ? "" : applyPatches(call, patchesOf(call))]
    .join("\n");
}

/** `%autosetup`, `%autopatch`, `%sources` and `%patches`. */
export function defineAutosetup(context: MacroContext): void {
  defineFunction(context, "autosetup", "a:b:cCDn:TvNS:p:", (call) => call.expand(autosetup(call)));
  defineFunction(context, "autopatch", "vqp:m:M:", (call) => call.expand(autopatch(call)));
  for (const table of ["sources", "patches"]) {
    defineFunction(
      context,
      table,
      undefined,
      (call) => declared<string>(call, table).map((path) => `${quoteWord(path)} `).join(""),
    );
  }
}
