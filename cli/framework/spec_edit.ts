import { decodeBytes, type Diagnostic, equalBytes, replaceFile } from "../../lib/base/mod.ts";
import { SpecText } from "../../lib/spec/mod.ts";
import { BatchIo, distinctFiles, filesFromOption, specInputs } from "../batch/mod.ts";
import type { Arguments } from "./arguments.ts";
import type { Option } from "./command.ts";
import { readInput } from "./inputs.ts";
import type { Io } from "./io.ts";
import { dataFormat, dataOptions, formatData } from "./structured.ts";

/** The options of every command that edits specs. */
export const specEditOptions: Option[] = [
  { long: "stdout", help: "Print the edited spec, and leave the file alone" },
  { long: "diff", aliases: ["dry-run"], help: "Print a unified diff, and leave the file alone" },
  filesFromOption,
  ...dataOptions,
];

/** What a command made of one spec. */
export interface SpecEdit {
  text: SpecText;
  diagnostics?: Diagnostic[];
  /** The command's own fields in the `--json` record. */
  report?: Record<string, unknown>;
}

/** A diff that `patch` applies: of the bytes as saved, except in UTF-16. */
async function unifiedDiff(before: SpecText, after: SpecText): Promise<string> {
  if (before.saved === after.saved) return "";
  const { createTwoFilesPatch } = await import("diff");
  const [old, now] = [before, after].map((spec) =>
    spec.encoding === "utf-8-bom" ? decodeBytes(spec.toBytes()) : spec.saved
  );
  const { name } = before;
  const patch = createTwoFilesPatch(name, name, old, now, undefined, undefined, { context: 3 });
  return patch.slice(patch.search(/^--- /m));
}

/**
 * Runs `edit` on each spec, and sends the result where {@link specEditOptions} say: back into the
 * file, or to standard output for standard input. `path` is undefined for standard input. A spec
 * whose edit throws is left as it is, and nothing is printed for it. Messages go to the `io`
 * that `edit` is given, which keeps them clear of the progress line.
 */
export async function editSpecs(
  args: Arguments,
  target: Io,
  edit: (text: SpecText, path: string | undefined, io: Io) => Promise<SpecEdit>,
  operands: string[] = args.operands,
): Promise<void> {
  const preview = args.oneOf("stdout", "diff");
  const format = dataFormat(args);
  const records: Record<string, unknown>[] = [];
  const io = new BatchIo(target);
  await io.eachWithProgress(distinctFiles(specInputs(args, io, operands)), async (input) => {
    const path = input === "-" ? undefined : input;
    const { bytes, name } = readInput(input);
    const before = SpecText.fromBytes(bytes, name);
    const { text, diagnostics = [], report } = await edit(before, path, io);
    io.report(diagnostics);
    const edited = text.toBytes();
    const changed = !equalBytes(bytes, edited);
    const output = preview ?? (path === undefined ? "stdout" : undefined);
    if (!output && changed) replaceFile(input, edited);
    const diff = output === "diff" ? await unifiedDiff(before, text) : undefined;
    if (format) {
      const spec = output === "stdout" ? text.saved : undefined;
      records.push({ file: name, changed, ...report, spec, diff });
    } else if (output) {
      io.out(diff ?? edited);
    }
  });
  if (format) io.out(await formatData(records, format));
}
