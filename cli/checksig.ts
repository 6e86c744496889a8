import { describeError } from "../lib/base/mod.ts";
import { Keyring, readPackage, verifyPackage } from "../lib/package/mod.ts";
import { isUrl, redactUrl } from "../lib/transfer/mod.ts";
import { KEY_ACTIONS, KEY_SOURCES, trustedKeys } from "./checksig/keys.ts";
import { summaryLine, verboseLines } from "./checksig/report.ts";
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

async function check(args: Arguments, io: Io): Promise<void> {
  const skipped = args.oneOf("nodigest", "nosignature");
  const options = { digests: skipped !== "nodigest", signatures: skipped !== "nosignature" };
  const format = dataFormat(args);
  const inputs = inputsOf(args.operands, "package");
  const keyring = options.signatures ? await trustedKeys(args, io) : new Keyring();
  const records: object[] = [];
  const onError = (input: string, error: unknown): void => {
    const file = isUrl(input) ? redactUrl(input) : input;
    records.push({ file, ok: false, error: describeError(error), checks: [] });
  };
  await eachPackage(inputs, io, async (reader) => {
    const file = reader.name;
    const pkg = await readPackage(reader, file, { digest: false });
    const result = await verifyPackage(pkg, keyring, options);
    if (format) records.push({ file, ...result });
    else io.out((args.has("verbose") ? verboseLines : summaryLine)(file, result));
    for (const text of new Set(result.checks.map(({ warning }) => warning))) {
      if (text) io.warn(text, { file });
    }
    for (const text of new Set(result.checks.map(({ reason }) => reason))) {
      if (text) io.note(text, { file });
    }
    if (!result.ok) io.failed = true;
  }, { onError });
  if (format) io.out(await formatData(records, format));
}

function run(args: Arguments, io: Io): Promise<void> {
  const action = args.oneOf("checksig", "import", "list", "export", "delete") ?? "checksig";
  dataFormat(args);
  if (action === "import" || action === "delete") {
    for (const source of KEY_SOURCES) args.oneOf(action, source);
  }
  return action === "checksig" ? check(args, io) : KEY_ACTIONS[action](args, io);
}

export const command: Command = {
  name: "checksig",
  summary: "Check the digests and signatures of packages",
  usage: [
    "[OPTIONS] [PACKAGE...]",
    "--import [KEYFILE...]",
    "--list|--export [FINGERPRINT...]",
    "--delete FINGERPRINT...",
  ],
  options: [
    { long: "checksig", short: "K", help: "Check packages, which is the default" },
    { long: "verbose", short: "v", help: "Print a line for each digest and signature" },
    {
      long: "keyring",
      value: "FILE",
      help: "Trust this file's or folder's keys, not the imported",
    },
    { long: "root", value: "DIR", help: "Trust the keys in this system's rpm database" },
    { long: "dbpath", value: "DIR", help: "Trust the keys in the rpm database in this folder" },
    { long: "nosignature", help: "Check the digests only" },
    { long: "nodigest", help: "Check the signatures only" },
    { long: "import", short: "i", help: "Add public keys to the imported ones" },
    { long: "list", short: "l", help: "List the trusted keys" },
    { long: "export", short: "x", help: "Print the trusted keys in ASCII armour" },
    { long: "delete", short: "d", aliases: ["erase"], help: "Remove imported keys" },
    ...dataOptions,
  ],
  examples: [
    { run: "checksig --import RPM-GPG-KEY-example", note: "Trust a key from now on" },
    { run: "checksig -v --keyring key.asc *.rpm", note: "Check packages against one key" },
    { run: "checksig --nosignature hello.rpm", note: "See whether a download is intact" },
  ],
  run,
};
