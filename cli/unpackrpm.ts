import { RpmkitError, UsageError } from "../lib/base/mod.ts";
import {
  archivePackage,
  type ByteReader,
  copyCpio,
  cpioWriter,
  extractPackage,
  hasPlainCpio,
  PathSelection,
  readPackage,
  type RpmPackage,
  tarWriter,
  type UnpackOptions,
} from "../lib/package/mod.ts";
import {
  type Arguments,
  type Command,
  dataFormat,
  dataOptions,
  formatData,
  inputsOf,
  type Io,
} from "./framework/mod.ts";
import { eachPackage } from "./framework/package_inputs.ts";

function read(reader: ByteReader, args: Arguments): Promise<RpmPackage> {
  return readPackage(reader, reader.name, { digest: !args.has("nodigest") });
}

/** One archive for all inputs. A failure ends it without its trailer, so that readers notice. */
async function stream(inputs: string[], args: Arguments, io: Io, options: UnpackOptions) {
  if (Deno.stdout.isTerminal()) throw new UsageError("Redirect the archive to a file or a pipe");
  const write = (chunk: Uint8Array) => io.out(chunk);
  const writer = args.has("tar") ? await tarWriter(write) : cpioWriter(write);
  const whole = args.has("cpio") && inputs.length === 1 && !args.has("path");
  let copied = false;
  for (const input of inputs) {
    await eachPackage([input], io, async (reader, listed) => {
      if (io.failed) return;
      const pkg = await read(reader, args);
      // A package that a manifest lists may not be the only one.
      copied = whole && !listed && hasPlainCpio(pkg);
      await (copied ? copyCpio(pkg, write, options) : archivePackage(pkg, writer, options));
    });
    if (io.failed) return;
  }
  if (!copied) await writer.finish();
}

async function run(args: Arguments, io: Io): Promise<void> {
  const output = args.oneOf("directory", "cpio", "tar") ?? "directory";
  args.oneOf("cpio", "tar", "json", "yaml");
  const format = dataFormat(args);
  const inputs = inputsOf(args.operands, "package");
  const selection = new PathSelection(args.values("path"));
  const options: UnpackOptions = { selection, noDigest: args.has("nofiledigest") };
  if (args.has("verbose")) {
    options.onFile = ({ path }) => io[output === "directory" ? "out" : "err"](`${path}\n`);
  }
  if (output === "directory") {
    const folder = args.value("directory") ?? ".";
    const onError = (error: RpmkitError) => io.fail(error);
    const records: object[] = [];
    await eachPackage(inputs, io, async (reader) => {
      const pkg = await read(reader, args);
      const paths: string[] = [];
      if (format) {
        records.push({ file: reader.name, paths });
        options.onFile = ({ path }) => paths.push(path);
      }
      await extractPackage(pkg, folder, { ...options, onError });
    });
    if (format) io.out(await formatData(records, format));
  } else await stream(inputs, args, io, options);
  if (io.failed) return;
  for (const path of selection.unmatched) {
    io.fail(new RpmkitError(`No file matches ${path}. List the files with qf -l`));
  }
}

export const command: Command = {
  name: "unpackrpm",
  summary: "Extract packages, or turn them into a cpio or tar archive",
  usage: ["[-C DIR] [OPTIONS] [PACKAGE...]", "--cpio|--tar [OPTIONS] [PACKAGE...]"],
  options: [
    {
      long: "directory",
      short: "C",
      value: "DIR",
      help: "Extract here, not in the current folder",
    },
    { long: "cpio", help: "Write a cpio archive to standard output" },
    { long: "tar", help: "Write a tar archive to standard output" },
    { long: "path", value: "GLOB", help: "Take only this path and what is under it; repeatable" },
    { long: "verbose", short: "v", help: "Print each file's path" },
    { long: "nodigest", help: "Do not check the header's digest" },
    { long: "nofiledigest", help: "Do not check the files' digests" },
    { long: "nocompression", short: "n", help: "Accepted as in rpm2archive; always the case" },
    ...dataOptions,
  ],
  examples: [
    { run: "unpackrpm -C out hello-1.0-1.x86_64.rpm", note: "Extract into out" },
    { run: "unpackrpm --path '*.spec' hello-1.0-1.src.rpm", note: "Take only the spec" },
    { run: "unpackrpm --tar hello-1.0-1.x86_64.rpm | tar -tv", note: "Stream a tar archive" },
  ],
  run,
};
