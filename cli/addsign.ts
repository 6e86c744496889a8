import { describeError, UsageError } from "../lib/base/mod.ts";
import { loadMacros } from "../lib/macro/mod.ts";
import { signPackage } from "../lib/package/mod.ts";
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

async function run(args: Arguments, io: Io): Promise<void> {
  const mode = args.oneOf("addsign", "resign", "delsign") ?? "addsign";
  const format = dataFormat(args);
  const inputs = inputsOf(args.operands, "package");
  if (inputs.includes("-")) {
    if (format) throw new UsageError(`Standard output cannot hold both a package and --${format}`);
    if (Deno.stdout.isTerminal()) throw new UsageError("Redirect the package to a file or a pipe");
  }
  const options = {
    mode,
    rpmv3: args.has("rpmv3"),
    rpmv4: args.has("rpmv4"),
    rpmv6: args.has("rpmv6"),
  };
  const signer = mode === "delsign"
    ? undefined
    : await signerOf(args, await loadMacros(await macroSettings(args)));
  const records: object[] = [];
  using stdin = new StdinFile("stdin.rpm");
  await io.each(inputs, async (input) => {
    const file = input === "-" ? STDIN_NAME : input;
    try {
      const result = await stdin.use(input, async (path) => {
        const result = await signPackage(path, signer, options);
        if (input === "-") {
          for await (const chunk of Deno.openSync(path).readable) io.out(chunk);
        }
        return result;
      });
      records.push({ file, ok: true, ...result });
      if (result.action === "unchanged" && result.keyId && !format) {
        io.note(`Already signed by the key ${result.keyId}`, { file });
      }
    } catch (error) {
      records.push({ file, ok: false, error: describeError(error) });
      throw error;
    }
  });
  if (format) io.out(await formatData(records, format));
}

export const command: Command = {
  name: "addsign",
  summary: "Add, replace or delete the signatures of packages",
  usage: ["[--addsign|--resign] [OPTIONS] PACKAGE...", "--delsign PACKAGE..."],
  options: [
    { long: "addsign", help: "Add a signature, which is the default" },
    { long: "resign", help: "Replace all signatures with a new one" },
    { long: "delsign", help: "Delete all signatures" },
    ...signingOptions,
    { long: "rpmv3", help: "On a v4 package, also sign header and payload together" },
    { long: "rpmv4", help: "On a v6 package, also add a signature that rpm 4 reads" },
    { long: "rpmv6", help: "On a v4 package, also use rpm 6's list of signatures" },
    ...dataOptions,
    ...macroOptions.filter(({ long }) => !["with", "without", "git"].includes(long)),
  ],
  examples: [
    { run: "addsign --key-id packager@example.org *.rpm", note: "Sign with a key that gpg holds" },
    { run: "addsign --resign --key-file secret.asc hello.rpm", note: "Sign anew, without gpg" },
    { run: "addsign --delsign hello.rpm", note: "Remove the signatures" },
  ],
  run,
};
