import { decodeBytes, UsageError } from "../lib/base/mod.ts";
import { type Database, openDatabase } from "../lib/database/mod.ts";
import {
  FileFlag,
  fileFlagLetters,
  fileState,
  type Header,
  readTag,
  Tag,
  VerifyFlag,
} from "../lib/header/mod.ts";
import {
  brokenDependencyLines,
  DependencyVerifier,
  type FileChecks,
  type FileVerdict,
  FileVerifier,
  openCapabilityReader,
  runVerifyScript,
  verdictLine,
} from "../lib/install/mod.ts";
import { readPackage } from "../lib/package/mod.ts";
import {
  databaseOptions,
  databasePlace,
  selectInstalled,
  selectionOptions,
} from "./framework/database_options.ts";
import {
  type Arguments,
  type Command,
  dataFormat,
  dataOptions,
  formatData,
  inputsOf,
} from "./framework/mod.ts";
import { eachPackage } from "./framework/package_inputs.ts";

const ATTRIBUTES = [
  ["nosize", "SIZE", "sizes"],
  ["nomode", "MODE", "types and permissions"],
  ["nofiledigest", "DIGEST", "contents"],
  ["nomd5", "DIGEST", "contents (the former name)"],
  ["nordev", "RDEV", "device numbers"],
  ["nolinkto", "LINK", "the targets of links"],
  ["nouser", "USER", "owners"],
  ["nogroup", "GROUP", "groups"],
  ["nomtime", "MTIME", "modification times"],
  ["nocaps", "CAPS", "capabilities"],
] as const;

const KINDS = [
  ["configfiles", "noconfig", "CONFIG", "c"],
  ["docfiles", undefined, "DOC", "d"],
  ["licensefiles", undefined, "LICENSE", "L"],
  ["artifactfiles", "noartifact", "ARTIFACT", "A"],
  [undefined, "noghost", "GHOST", undefined],
] as const;

function fileChecks(args: Arguments): FileChecks {
  let [omit, only, never] = [0, 0, 0];
  for (const [long, flag] of ATTRIBUTES) if (args.has(long)) omit |= VerifyFlag[flag];
  for (const [keep, drop, flag] of KINDS) {
    if (keep && args.has(keep)) only |= FileFlag[flag];
    if (drop && args.has(drop)) never |= FileFlag[flag];
  }
  return { omit, wanted: ({ flags }) => !(flags & never) && (!only || (flags & only) !== 0) };
}

function fileData({ file, result, reason, failed }: FileVerdict): object {
  const state = file.state === undefined ? undefined : fileState(file.state);
  return {
    path: file.path,
    result,
    ok: !failed,
    flags: fileFlagLetters(file.flags),
    state,
    reason,
  };
}

export const command: Command = {
  name: "verifyrpm",
  summary: "Compare installed files with their packages",
  usage: [
    "[OPTION...] [--root DIR] {NAME... | SELECTION}",
    "[OPTION...] [--root DIR] -p PACKAGE...",
  ],
  options: [
    { long: "verify", short: "V", help: "Accepted, as in rpm, and not needed" },
    { long: "verbose", short: "v", help: "List the files that pass too" },
    ...databaseOptions,
    { long: "package", short: "p", help: "Take each operand as a package or a manifest" },
    { long: "nomanifest", help: "Take no file as a manifest" },
    { long: "nodeps", help: "Do not check dependencies" },
    { long: "nofiles", help: "Do not check files" },
    { long: "noscripts", help: "Do not run %verifyscript" },
    { long: "nodigest", help: "Do not check the digests of headers" },
    { long: "nosignature", help: "Accepted, as in rpm; checksig checks signatures" },
    ...ATTRIBUTES.map(([long, , what]) => ({ long, help: `Do not compare ${what}` })),
    ...KINDS.flatMap(([keep, drop, flag, short]) => [
      ...keep ? [{ long: keep, short, help: `Check only %${flag.toLowerCase()} files` }] : [],
      ...drop ? [{ long: drop, help: `Leave out %${flag.toLowerCase()} files` }] : [],
    ]),
    ...dataOptions,
  ],
  examples: [
    { run: "verifyrpm --root /mnt/image -a", note: "Check everything installed in an image" },
    { run: "verifyrpm --root /mnt/image -a --noscripts --json", note: "Run none of its code" },
    { run: "verifyrpm --root /mnt/image -p hello-1.0-1.noarch.rpm", note: "Trust a package file" },
  ],
  async run(args, io) {
    const format = dataFormat(args);
    const place = databasePlace(args);
    const root = place.root ?? "/";
    const installed = !args.has("package");
    const by = selectionOptions.find(({ long }) => args.has(long))?.long;
    if (by && !installed) throw new UsageError(`--${by} and --package cannot be used together`);
    const packages = installed ? [] : inputsOf(args.operands, "package");
    const selection = installed ? await selectInstalled(args) : undefined;
    const database: Database | undefined = args.has("nodeps")
      ? undefined
      : selection?.database ?? await openDatabase({ ...place, digest: !args.has("nodigest") });
    const dependencies = database && new DependencyVerifier(database);
    using capabilities = openCapabilityReader();
    if (!capabilities && !args.has("nocaps") && !args.has("nofiles")) {
      io.warn("Capabilities can be read only on Linux with glibc. Pass --nocaps to leave them out");
    }
    const files = args.has("nofiles")
      ? undefined
      : await FileVerifier.open(root, { ...fileChecks(args), capabilities });
    const results: object[] = [];

    async function verify(header: Header): Promise<void> {
      const label = String(readTag(header, Tag.NEVRA)?.values[0]);
      const broken = dependencies?.verify(header, installed) ?? [];
      const shown = (files?.verify(header) ?? []).filter((one) =>
        one.failed || args.has("verbose")
      );
      if (!format) io.out(brokenDependencyLines(label, broken) + shown.map(verdictLine).join(""));
      let script: string | undefined;
      if (header.has(Tag.VERIFYSCRIPT) || header.has(Tag.VERIFYSCRIPTPROG)) {
        script = args.has("noscripts") ? "skipped" : await verifyScript(header);
      }
      const ok = broken.length === 0 && !shown.some(({ failed }) => failed) && script !== "failed";
      if (!ok) io.failed = true;
      if (!format) return;
      results.push({
        package: label,
        ok,
        dependencies: broken,
        files: shown.map(fileData),
        script,
      });
    }

    async function verifyScript(header: Header): Promise<string> {
      io.flush();
      const passed = await runVerifyScript(header, {
        root,
        env: Deno.env.toObject(),
        capture: true,
        output: (_, bytes) => format ? io.err(decodeBytes(bytes)) : io.out(bytes),
        report: (_, message) => {
          io.flush();
          io.note(message);
        },
      });
      return passed ? "passed" : "failed";
    }

    if (selection) {
      await io.each(selection.operands, async (operand) => {
        await io.each(selection.select(operand), ({ header }) => verify(header));
      });
    } else {
      await eachPackage(packages, io, async (reader) => {
        const digest = !args.has("nodigest");
        await verify((await readPackage(reader, reader.name, { digest })).header);
      }, { manifests: !args.has("nomanifest") });
    }
    if (format) io.out(await formatData(results, format));
  },
};
