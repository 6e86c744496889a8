import { UsageError } from "../lib/base/mod.ts";
import { pyprojectMacroFile } from "../lib/macro/mod.ts";
import {
  buildWheel,
  checkImports,
  installWheels,
  parseConfigSettings,
  patchDependency,
  PythonError,
  runTox,
  unpackWheels,
} from "../lib/python/mod.ts";
import type { Arguments, Command } from "./framework/mod.ts";

interface Action {
  /** The options that it takes besides `--python`, and `...` if it takes operands. */
  takes: string;
  run(args: Arguments, io: Parameters<Command["run"]>[1], operands: string[]): Promise<void> | void;
}

function required(args: Arguments, name: string): string {
  const value = args.value(name);
  if (value === undefined) throw new UsageError(`${args.operands[0]} needs --${name}`);
  return value;
}

const pythonOf = (args: Arguments): string => args.value("python") ?? "python3";
const wheelDirOf = (args: Arguments): string => args.value("wheeldir") ?? "pyproject-wheeldir";

const ACTIONS: Record<string, Action> = {
  "print": {
    takes: "no-base",
    run: (args, io) => io.out(pyprojectMacroFile({ base: !args.has("no-base") })),
  },
  "patch-dependency": {
    takes: "overrides ...",
    run(args, _io, overrides) {
      if (overrides.length === 0) throw new UsageError("Give an override: NAME:ACTION[:VALUE]");
      patchDependency(required(args, "overrides"), overrides);
    },
  },
  "wheel": {
    takes: "wheeldir directory config-settings",
    async run(args, io) {
      const folder = args.value("directory") ?? ".";
      const python = { program: pythonOf(args), folder, log: (text: string) => io.err(text) };
      const settings = parseConfigSettings(args.values("config-settings"));
      io.out(`${await buildWheel(python, wheelDirOf(args), settings)}\n`);
    },
  },
  "build-lib": {
    takes: "wheeldir",
    run: async (args, io) => io.out(`${await unpackWheels(pythonOf(args), wheelDirOf(args))}\n`),
  },
  "install": {
    takes: "wheeldir buildroot prefix bindir sitelib sitearch shebang-flags overrides lists",
    run: (args) =>
      installWheels({
        python: pythonOf(args),
        wheelDir: wheelDirOf(args),
        buildroot: required(args, "buildroot"),
        prefix: required(args, "prefix"),
        bindir: required(args, "bindir"),
        sitelib: required(args, "sitelib"),
        sitearch: required(args, "sitearch"),
        shebangFlags: args.value("shebang-flags") ?? "",
        overrides: args.value("overrides"),
        lists: required(args, "lists"),
      }),
  },
  "check-import": {
    takes: "buildroot sitelib sitearch lists dist-name exclude top-level-only allow-no-modules ...",
    run: (args, _io, modules) =>
      checkImports({
        python: pythonOf(args),
        buildroot: required(args, "buildroot"),
        sites: [required(args, "sitearch"), required(args, "sitelib")],
        lists: required(args, "lists"),
        distName: args.value("dist-name"),
        modules,
        exclude: args.values("exclude"),
        topLevelOnly: args.has("top-level-only"),
        allowNoModules: args.has("allow-no-modules"),
      }),
  },
  "tox": {
    takes: "exclude default-toxenv ...",
    run(args, _io, more) {
      const envs = args.values("exclude").join(",") || required(args, "default-toxenv");
      return runTox(pythonOf(args), envs, more);
    },
  },
};

export const command: Command = {
  name: "pyprojectmacros",
  summary: "Print the pyproject macros for rpmbuild, or do one of their steps",
  usage: ["[--no-base]", "ACTION [OPTION...] [ARGUMENT...]"],
  options: [
    { long: "no-base", help: "Leave out the Python macros that Fedora's rpm has already" },
    { long: "python", value: "PROGRAM", help: "The Python to build for" },
    { long: "wheeldir", value: "DIR", help: "wheel, build-lib, install: the wheels' folder" },
    { long: "directory", short: "d", value: "DIR", help: "wheel: the project's folder" },
    { long: "config-settings", short: "C", value: "KEY[=VALUE]", help: "wheel: a backend setting" },
    { long: "overrides", value: "FILE", help: "patch-dependency, install: the list of overrides" },
    { long: "buildroot", value: "DIR", help: "install, check-import: the build root" },
    { long: "sitelib", value: "DIR", help: "install, check-import: the folder of pure modules" },
    { long: "sitearch", value: "DIR", help: "install, check-import: the folder of extensions" },
    { long: "lists", value: "DIR", help: "install, check-import: where the macros keep lists" },
    { long: "prefix", value: "DIR", help: "install: the folder of data" },
    { long: "bindir", value: "DIR", help: "install: the folder of programs" },
    { long: "shebang-flags", value: "LETTERS", help: "install: Python's flags for programs" },
    { long: "dist-name", short: "D", value: "NAME", help: "check-import: one of several wheels" },
    { long: "top-level-only", short: "t", help: "check-import: leave out submodules" },
    { long: "allow-no-modules", help: "check-import: pass if the wheel has no modules" },
    {
      long: "exclude",
      aliases: ["toxenv"],
      short: "e",
      value: "VALUE",
      help: "check-import: a glob of modules to leave out; tox: the environments",
    },
    { long: "default-toxenv", value: "LIST", help: "tox: the environments where -e is not given" },
  ],
  examples: [
    { run: "pyprojectmacros >> ~/.rpmmacros", note: "Give rpmbuild the macros" },
    { run: "pyprojectmacros wheel -d bindings/python", note: "What %pyproject_wheel runs" },
  ],
  async run(args, io) {
    const [name = "print", ...operands] = args.operands;
    if (!Object.hasOwn(ACTIONS, name)) {
      throw new UsageError(`Unknown action ${name}. Use ${Object.keys(ACTIONS).join(", ")}`);
    }
    const takes = ["python", ...ACTIONS[name].takes.split(" ")];
    const stray = args.given.find((option) => !takes.includes(option.name));
    if (stray) throw new UsageError(`${name} does not take --${stray.name}`);
    if (operands.length > 0 && !takes.includes("...")) {
      throw new UsageError(`${name} does not take the argument ${operands[0]}`);
    }
    try {
      await ACTIONS[name].run(args, io, operands);
    } catch (error) {
      if (!(error instanceof PythonError)) throw error;
      io.fail(error);
      return error.status;
    }
  },
};
