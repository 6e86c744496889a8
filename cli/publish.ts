import { decodeBytes, UsageError } from "../lib/base/mod.ts";
import { loadMacros } from "../lib/macro/mod.ts";
import { signPackage } from "../lib/package/mod.ts";
import { type Outcome, publish, PublishConfig, type Task, TASKS } from "../lib/publish/mod.ts";
import { macroOptions, macroSettings } from "./framework/macro_options.ts";
import {
  type Arguments,
  type Command,
  dataFormat,
  dataOptions,
  formatData,
  type Io,
} from "./framework/mod.ts";
import { signerOf, signingOptions } from "./framework/signing_options.ts";

const SIGNALS = ["SIGHUP", "SIGINT", "SIGTERM"] as const;

function table(outcomes: Outcome[], tasks: Task[]): string {
  const rows = [
    ["package", ...tasks].map((title) => title.toUpperCase()),
    ...outcomes.map((it) => [it.package ?? it.spec, ...tasks.map((task) => it.tasks[task]!)]),
  ];
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  return rows.map((row) =>
    row.map((cell, at) => cell.padEnd(widths[at])).join("  ").trimEnd() + "\n"
  ).join("");
}

async function run(args: Arguments, io: Io): Promise<void> {
  const home = Deno.env.get("HOME");
  const config = new PublishConfig({
    defaults: ["/etc/rpmproc.conf", ...home ? [`${home}/.rpmprocrc`] : []],
    files: args.values("config"),
    assignments: args.values("set"),
  });
  io.report(config.diagnostics);
  if (args.values("set").some((word) => /^\w+_PASSWORD\s*=./.test(word))) {
    io.warn("Other users can see a password given with -w. Keep it in a file");
  }
  const format = dataFormat(args);
  if (args.has("dump")) {
    const lines = Object.entries(config.dump()).map(([name, value]) => `${name}=${value}\n`);
    return io.out(format ? await formatData(config.dump(), format) : lines.join(""));
  }
  const tasks = TASKS.filter((task) => args.has(task));
  if (tasks.length === 0) throw new UsageError(`Name a task: --${TASKS.join(", --")}`);
  if (args.operands.length === 0) throw new UsageError("Name a spec");
  if (args.operands.includes("-")) throw new UsageError("A spec to publish must be a file, not -");
  if (args.has("sign") && !args.has("build")) throw new UsageError("--sign needs --build");

  const dryRun = args.has("dry-run");
  const settings = await macroSettings(args);
  const builds = args.has("build") && !dryRun;
  const macros = await loadMacros({ ...settings, exec: settings.exec || builds });
  io.report(macros.diagnostics);
  const signs = args.has("sign") || config.flag("BUILD_SIGN");
  const signer = signs && builds ? await signerOf(args, macros) : undefined;
  const stop = new AbortController();
  const interrupt = (): void => stop.abort(new Error("Interrupted"));
  const outcomes = await publish(args.operands, {
    tasks,
    config,
    macros,
    dryRun,
    signal: stop.signal,
    sign: signs ? (path) => signPackage(path, signer!) : undefined,
    // A build has processes to stop. The other tasks can safely end at any point.
    begin(task: Task): void {
      const change = task === "build" ? Deno.addSignalListener : Deno.removeSignalListener;
      if (builds) SIGNALS.forEach((name) => change(name, interrupt));
    },
    progress(step: string): void {
      if (dryRun && !format) io.out(`${step}\n`);
      else if (!dryRun && !config.flag("QUIET")) io.note(step);
    },
    report: (diagnostic) => io.report([diagnostic]),
    failed: (message) => io.fail(message),
    output: (bytes) => io.err(decodeBytes(bytes)),
  });
  io.out(format ? await formatData(outcomes, format) : table(outcomes, tasks));
}

export const command: Command = {
  name: "publish",
  summary: "Build, upload, announce and clean packages in one call",
  usage: ["TASK... [OPTIONS] SPEC...", "--dump [OPTIONS]"],
  options: [
    { long: "build", help: "Task: build the source and binary packages" },
    { long: "local", help: "Task: copy the packages to folders of this machine" },
    { long: "ftp", help: "Task: upload the packages by FTP" },
    { long: "scp", help: "Task: upload the packages through OpenSSH" },
    { long: "mail", help: "Task: announce each spec by mail" },
    { long: "clean", help: "Task: remove the built packages from the build tree" },
    { long: "config", short: "c", value: "FILE", help: "Read one more configuration file" },
    { long: "set", short: "w", value: "NAME=VALUE", help: "Change one setting" },
    { long: "dump", help: "Print the configuration, with secrets masked" },
    { long: "dry-run", short: "n", help: "Print the plan, and change nothing" },
    { long: "sign", help: "Sign what is built, as BUILD_SIGN=1 does" },
    ...signingOptions,
    ...dataOptions,
    ...macroOptions,
  ],
  examples: [
    { run: "publish --build --scp --mail --clean *.spec", note: "Release every spec" },
    {
      run: "publish --local -w LOCAL_INSTALL_DIRECTORY=/srv/repo hello.spec",
      note: "Copy what is built",
    },
    { run: "publish --dump", note: "Show the settings in force" },
  ],
  run,
};
