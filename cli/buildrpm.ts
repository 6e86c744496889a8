import {
  type BuildOptions,
  buildSpec,
  UnmetDependencies,
  unpackSourcePackage,
  unpackTarballSpec,
} from "../lib/build/mod.ts";
import { concatBytes, decodeBytes, describeError, UsageError } from "../lib/base/mod.ts";
import { loadMacros, type MacroContext } from "../lib/macro/mod.ts";
import { signPackage } from "../lib/package/mod.ts";
import { buildOptions, buildRequest } from "./buildrpm/options.ts";
import { macroOptions, macroSettings } from "./framework/macro_options.ts";
import {
  type Arguments,
  type Command,
  dataFormat,
  dataOptions,
  formatData,
  inputsOf,
  type Io,
  STDIN_NAME,
} from "./framework/mod.ts";
import { signerOf, signingOptions } from "./framework/signing_options.ts";
import { StdinFile } from "./framework/stdin_file.ts";

const SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;
const MACRO_OF_OPTION = { format: "_rpmformat", dbpath: "_dbpath", scm: "__scm" };
const UNMET = 11;

/** Builds one operand. A spec inside another file is unpacked to a temporary folder. */
async function build(input: string, from: string, macros: MacroContext, options: BuildOptions) {
  if (from === "spec") return await buildSpec(input, macros, options);
  const folder = Deno.makeTempDirSync({ prefix: "buildrpm-" });
  try {
    const unpack = from === "srpm" ? unpackSourcePackage : unpackTarballSpec;
    const { spec, sources } = await unpack(input, folder);
    const layer = macros.layer();
    layer.set("_sourcedir", sources.replaceAll("%", "%%"));
    layer.set("_specdir", folder);
    return await buildSpec(spec, layer, options);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

async function run(args: Arguments, io: Io): Promise<number | void> {
  const { from, options } = buildRequest(args);
  const format = dataFormat(args);
  const inputs = inputsOf(args.operands, "file to build");
  if (from === "tarball" && inputs.includes("-")) {
    throw new UsageError("An archive is a source under its own name, so give it as a file");
  }
  using stdin = new StdinFile(from === "spec" ? "stdin.spec" : "stdin");
  const records: object[] = [];
  const settings = await macroSettings(args);
  const stop = new AbortController();
  let status: number | undefined;
  const held: Uint8Array[] = [];
  const quiet = args.has("quiet");
  const wrote = (paths: string[]): void => {
    if (!quiet && !format) paths.forEach((path) => io.out(`Wrote: ${path}\n`));
    io.flush();
  };
  options.signal = stop.signal;
  if (quiet) options.output = (bytes) => held.push(bytes);
  else if (format) options.output = (bytes) => io.err(decodeBytes(bytes));
  options.report = (diagnostic) => {
    if (!quiet || diagnostic.level === "warning") io.report([diagnostic]);
  };
  if (args.has("sign")) {
    const signer = await signerOf(args, await loadMacros({ ...settings, exec: true }));
    options.finish = (path) => signPackage(path, signer);
  }
  for (const [name, code] of Object.entries(SIGNALS)) {
    Deno.addSignalListener(name as Deno.Signal, () => {
      status = code;
      stop.abort();
    });
  }
  for (const target of settings.target?.split(",") ?? [undefined]) {
    const macros = await loadMacros({ ...settings, target, exec: true });
    io.report(macros.diagnostics);
    for (const [option, macro] of Object.entries(MACRO_OF_OPTION)) {
      if (args.has(option)) macros.set(macro, args.value(option)!);
    }
    // What is removed after the build must last until the last target.
    const last = !settings.target || settings.target.split(",").at(-1) === target;
    const keep = last ? {} : { removeSources: false, removeSpec: false };
    await io.each(inputs, async (input) => {
      if (stop.signal.aborted) return;
      held.length = 0;
      const record = { file: input === "-" ? STDIN_NAME : input, target };
      try {
        const { packages } = await stdin.use(
          input,
          (path) => build(path, from, macros, { ...options, ...keep }),
        );
        records.push({ ...record, ok: true, packages });
        wrote(packages);
      } catch (error) {
        io.err(decodeBytes(concatBytes(held)));
        const packages = error instanceof UnmetDependencies ? error.packages : [];
        records.push({ ...record, ok: false, packages, error: describeError(error) });
        if (error instanceof UnmetDependencies) {
          wrote(packages);
          status ??= UNMET;
        }
        throw error;
      }
    });
    if (io.failed) break;
  }
  if (format) io.out(await formatData(records, format));
  return status;
}

export const command: Command = {
  name: "buildrpm",
  summary: "Build source and binary packages from a spec",
  usage: [
    "-bSTAGE [OPTIONS] SPEC...",
    "-tSTAGE [OPTIONS] TARBALL...",
    "-rSTAGE|--rebuild|--recompile [OPTIONS] SOURCE-PACKAGE...",
  ],
  options: [
    ...buildOptions,
    { long: "sign", help: "Sign the packages" },
    ...signingOptions,
    ...dataOptions,
    ...macroOptions,
  ],
  examples: [
    { run: "buildrpm -ba hello.spec", note: "Build the source and binary packages" },
    {
      run: "buildrpm -bi --short-circuit hello.spec",
      note: "Run %install again, and check %files",
    },
    { run: "buildrpm --rebuild hello-1.0-1.src.rpm", note: "Build from a source package" },
  ],
  run,
};
