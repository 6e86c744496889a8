import { decodeBytes, describeError, UsageError } from "../../lib/base/mod.ts";
import {
  type Database,
  findDatabase,
  openDatabase,
  openWritableDatabase,
  type WritableDatabase,
} from "../../lib/database/mod.ts";
import {
  type Element,
  gatherPackages,
  installSource,
  labelOf,
  type Outcome,
  prepareTransaction,
  runTransaction,
  type TransactionRequest,
} from "../../lib/install/mod.ts";
import { loadMacros } from "../../lib/macro/mod.ts";
import { Keyring, keysOfHeader } from "../../lib/package/mod.ts";
import { databasePlace } from "../framework/database_options.ts";
import { macroSettings } from "../framework/macro_options.ts";
import { type Arguments, dataFormat, formatData, inputsOf, type Io } from "../framework/mod.ts";
import { writeOptions } from "./maintain.ts";
import { skippedScripts } from "./options.ts";
import { Progress } from "./progress.ts";
import { requestSettings } from "./request.ts";

type Operation = TransactionRequest["operation"];

/** Prints problems and warnings as they come, and keeps them for `--json`. */
class Report {
  readonly problems: string[] = [];
  readonly warnings: string[] = [];
  readonly packages: { action: string; package: string; status: Outcome | "planned" }[] = [];

  constructor(private readonly io: Io) {}

  warn = (message: string): void => {
    this.warnings.push(message);
    this.io.warn(message);
  };

  fail = (error: unknown): void => {
    this.problems.push(describeError(error));
    this.io.fail(error);
  };

  refuse(problems: string[], heading?: string): void {
    if (problems.length === 0) return;
    this.problems.push(...problems);
    this.io.failed = true;
    const messages = heading ? [[heading, ...problems].join("\n\t")] : problems;
    for (const message of messages) this.io.note(message);
  }

  add({ action, label }: Pick<Element, "action" | "label">, status: Outcome | "planned"): void {
    this.packages.push({ action, package: label, status });
  }
}

async function keyringOf(database: Database | undefined, report: Report): Promise<Keyring> {
  const keyring = new Keyring();
  for (const { header } of database?.packages ?? []) {
    await keysOfHeader(header, database!.file).then(
      (keys) => keyring.add(keys),
      (error) => report.warn(describeError(error)),
    );
  }
  return keyring;
}

async function carryOut(
  operation: Operation,
  args: Arguments,
  io: Io,
  report: Report,
): Promise<void> {
  const erasing = operation === "erase";
  if (erasing && args.operands.length === 0) throw new UsageError("Name the packages to erase");
  const inputs = erasing ? [] : inputsOf(args.operands, "package");
  const settings = await macroSettings(args);
  const macros = await loadMacros(settings);
  const how = requestSettings(args, macros, settings);
  const test = args.has("test");
  // Under --json, standard output holds nothing else.
  const capture = dataFormat(args) !== undefined;
  const progress = new Progress(args, io);
  const options = args.has("root") || erasing ? writeOptions(args, io) : undefined;
  let writable: WritableDatabase | undefined;
  let spool: string | undefined;
  let spooled = 0;
  try {
    let database: Database | undefined;
    if (options && (erasing || findDatabase(options))) {
      database = test
        ? await openDatabase(options)
        : writable = await openWritableDatabase(options);
    }
    const gathered = await gatherPackages(inputs, {
      keyring: args.has("nosignature") || erasing
        ? new Keyring()
        : await keyringOf(database, report),
      digests: !args.has("nodigest"),
      signatures: !args.has("nosignature"),
      spool: () => `${spool ??= Deno.makeTempDirSync({ prefix: "installrpm-" })}/${spooled++}`,
    });
    gathered.warnings.forEach(report.warn);
    report.refuse(gathered.problems);
    const incoming = gathered.packages.filter(({ isSource }) => !isSource);
    const prepared = (erasing || incoming.length > 0) && await prepareTransaction({
      ...how,
      operation,
      incoming,
      erase: erasing ? args.operands : [],
      root: writeOptions(args, io).root,
      warn: report.warn,
      scripts: {
        macros,
        skip: skippedScripts(args),
        env: settings.env,
        capture,
        output(fd, bytes) {
          if (fd !== 1 || capture) return io.err(decodeBytes(bytes));
          io.out(bytes);
        },
        report: (level, text) => level === "error" ? report.refuse([text]) : report.warn(text),
      },
    }, database);
    if (prepared) {
      if (args.has("verbose")) prepared.notes.forEach(report.warn);
      report.refuse(prepared.failedDependencies, "Failed dependencies:");
      report.refuse(prepared.problems);
    }
    if (io.failed) return;
    if (prepared && prepared.elements.length > 0) {
      if (!erasing) progress.stage("Verifying");
      progress.stage("Preparing");
      if (test) prepared.elements.forEach((element) => report.add(element, "planned"));
      else {
        writable ??= await openWritableDatabase({ ...options, create: true });
        const outcomes = await runTransaction(prepared, writable, {
          begin: (element) => progress.begin(element),
          end: () => progress.end(),
          fail: report.fail,
        });
        for (const [element, outcome] of outcomes) report.add(element, outcome);
      }
    }
    for (const source of gathered.packages.filter((it) => it.isSource && operation !== "freshen")) {
      const element = { action: "install", label: labelOf(source.pkg.header) } as const;
      const { root } = databasePlace(args);
      await installSource(source, macros, { root, test, noDigest: args.has("nofiledigest") });
      if (!test) {
        progress.begin(element);
        progress.end();
      }
      report.add(element, test ? "planned" : "done");
    }
  } finally {
    writable?.close();
    if (spool) Deno.removeSync(spool, { recursive: true });
  }
}

/** `-i`, `-U`, `-F` and `-e`. */
export async function transact(operation: Operation, args: Arguments, io: Io): Promise<void> {
  const format = dataFormat(args);
  const report = new Report(io);
  try {
    await carryOut(operation, args, io, report);
  } catch (error) {
    if (error instanceof UsageError) throw error;
    report.fail(error);
  }
  const { problems, warnings, packages } = report;
  if (format) io.out(await formatData({ ok: !io.failed, problems, warnings, packages }, format));
}
