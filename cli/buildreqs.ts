import { cleanText } from "../lib/base/mod.ts";
import {
  buildRequirements,
  type BuildRequirementsOptions,
  parseConfigSettings,
  parseOverride,
  PythonError,
} from "../lib/python/mod.ts";
import {
  type Arguments,
  type Command,
  dataFormat,
  dataOptions,
  formatData,
  readInput,
  stdinIsPiped,
} from "./framework/mod.ts";

const NEED_RUNTIME = ["runtime", "extras", "tox", "toxenv", "pyproject-dependencies", "wheel"];

function listOf(args: Arguments, name: string): string[] {
  // A comma within braces belongs to a tox name such as py{312,313}.
  return args.values(name).flatMap((list) => list.split(/,(?![^{]*\})/))
    .map((item) => item.trim()).filter(Boolean);
}

function filesOf(args: Arguments): BuildRequirementsOptions["files"] {
  const piped = args.has("no-use-build-system") && !args.has("dependency-groups") &&
    !args.operands.length && stdinIsPiped();
  return (piped ? ["-"] : args.operands).map((path) => {
    if (path !== "-") return { path };
    const { bytes, name } = readInput(path);
    return { path: name, text: cleanText(bytes, name) };
  });
}

function runtimeOf(args: Arguments): BuildRequirementsOptions["runtime"] {
  for (const name of NEED_RUNTIME) args.oneOf("no-runtime", name);
  for (const name of [...NEED_RUNTIME, "config-settings"]) args.oneOf("no-use-build-system", name);
  const source = args.oneOf("pyproject-dependencies", "wheel");
  if (source) return source === "wheel" ? "wheel" : "pyproject";
  return args.has("no-runtime") ? "none" : "hook";
}

function isOlder(distribution: string, release: number): boolean {
  return Number(Deno.env.get(distribution) || release) < release;
}

export const command: Command = {
  name: "buildreqs",
  summary: "Print a Python project's build requirements as RPM dependencies",
  usage: ["[OPTION...] [FILE...]", "-N [OPTION...] < FILE"],
  options: [
    { long: "runtime", short: "r", help: "Include run-time requirements (the default)" },
    { long: "no-runtime", short: "R", help: "Leave out run-time requirements" },
    { long: "extras", short: "x", value: "LIST", help: "Include these extras" },
    { long: "tox", short: "t", help: "Include tox's environment for this Python" },
    { long: "toxenv", short: "e", value: "LIST", help: "Include these tox environments" },
    { long: "dependency-groups", short: "g", value: "LIST", help: "Include these PEP 735 groups" },
    { long: "pyproject-dependencies", short: "p", help: "Read run-time requirements in [project]" },
    { long: "wheel", short: "w", help: "Build a wheel to read its run-time requirements" },
    { long: "wheeldir", value: "DIR", help: "Keep that wheel in this folder" },
    { long: "no-use-build-system", short: "N", help: "Read only requirement files and groups" },
    { long: "config-settings", short: "C", value: "KEY[=VALUE]", help: "A setting for the hooks" },
    { long: "directory", short: "d", value: "DIR", help: "The project's folder" },
    {
      long: "override",
      value: "NAME:ACTION[:VALUE]",
      help: "drop_upper, drop_lower, drop_constraints, set_upper, set_lower or ignore",
    },
    { long: "all", help: "Go on past unmet requirements; with -p, run no Python" },
    { long: "python", value: "PROGRAM", help: "The Python that runs the hooks and tox" },
    { long: "python-version", value: "X.Y", help: "The version of Python that markers see" },
    { long: "target", value: "ARCH", help: "The machine that markers see" },
    { long: "no-generate-extras", help: "Leave out the python3dist(name[extra]) lines" },
    {
      long: "format",
      value: "FORMAT",
      choices: ["plain", "spec"],
      help: "plain, or spec for BuildRequires: lines",
    },
    ...dataOptions,
    { long: "verbose", short: "v", help: "Tell which requirements are met" },
  ],
  examples: [
    { run: "buildreqs -p --all -x test --format spec", note: "Lines for a spec, with no Python" },
    { run: "buildreqs -N --python-version 3.13 requirements.txt", note: "Convert a file" },
    { run: "buildreqs -t --override numpy:drop_upper", note: "Ask the backend and tox" },
  ],
  async run(args, io) {
    args.oneOf("format", "json", "yaml");
    try {
      const result = await buildRequirements({
        folder: args.value("directory") ?? ".",
        runtime: runtimeOf(args),
        overrides: args.values("override").map(parseOverride),
        files: filesOf(args),
        useBuildSystem: !args.has("no-use-build-system"),
        extras: listOf(args, "extras"),
        groups: listOf(args, "dependency-groups"),
        toxEnvs: args.has("tox") || args.has("toxenv") ? listOf(args, "toxenv") : undefined,
        configSettings: parseConfigSettings(args.values("config-settings")),
        wheelDir: args.value("wheeldir"),
        all: args.has("all"),
        python: args.value("python"),
        pythonVersion: args.value("python-version"),
        target: args.value("target"),
        generateExtras: !args.has("no-generate-extras"),
        allowMissingExtras: isOlder("FEDORA", 45) || isOlder("RHEL", 11),
        verbose: args.has("verbose"),
        onDiagnostic: (diagnostic) => io.report([diagnostic]),
        log: (text) => io.err(text),
      });
      const format = dataFormat(args);
      if (format) return io.out(await formatData(result, format));
      const tag = args.value("format") === "spec" ? "BuildRequires:  " : "";
      for (const { dependency } of result.requirements) io.out(`${tag}${dependency}\n`);
    } catch (error) {
      if (!(error instanceof PythonError)) throw error;
      io.fail(error);
      return error.status;
    }
  },
};
