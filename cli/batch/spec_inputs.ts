import {
  cleanText,
  decodeBytes,
  fileError,
  holdsNul,
  RpmkitError,
  UsageError,
} from "../../lib/base/mod.ts";
import { type Arguments, inputsOf, type Io, type Option, readInput } from "../framework/mod.ts";

/** The option of every command that takes many specs. */
export const filesFromOption: Option = {
  long: "files-from",
  value: "FILE",
  help: "Read more operands from a file or -, one a line",
};

/** The operands, then the entries of each `--files-from` list, which end in newlines or NULs. */
export function listedOperands(args: Arguments, operands: string[] = args.operands): string[] {
  const lists = args.values("files-from");
  if ([...lists, ...operands].filter((name) => name === "-").length > 1 && lists.includes("-")) {
    throw new UsageError("Standard input cannot hold both the list and another input");
  }
  return operands.concat(lists.flatMap((list) => {
    const { bytes, name } = readInput(list);
    const entries = holdsNul(bytes)
      ? decodeBytes(bytes).split("\0")
      : cleanText(bytes, name).split("\n").map((line) => line.replace(/[ \t]+$/, ""));
    return entries.filter(Boolean).map((entry) => entry === "-" ? "./-" : entry);
  }));
}

/** Whatever keeps a path from being examined is reported when it is read. */
function isFolder(path: string): boolean {
  try {
    return path !== "-" && Deno.statSync(path).isDirectory;
  } catch {
    return false;
  }
}

function specsUnder(folder: string, io: Io): string[] {
  const prefix = folder.endsWith("/") ? folder : `${folder}/`;
  try {
    return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) => {
      if (name.startsWith(".")) return [];
      if (isDirectory) return specsUnder(prefix + name, io);
      return name.endsWith(".spec") ? [prefix + name] : [];
    });
  } catch (error) {
    io.fail(fileError(error, "read the folder", folder));
    return [];
  }
}

/**
 * The specs under a folder, sorted, or else the operand itself. Hidden names and links to folders
 * are passed over. A folder with no spec is a failure.
 */
export function expandFolder(operand: string, io: Io): string[] {
  if (!isFolder(operand)) return [operand];
  const specs = specsUnder(operand, io).sort();
  if (specs.length === 0) {
    io.fail(new RpmkitError("No *.spec file is in this folder", { place: { file: operand } }));
  }
  return specs;
}

/** The specs that operands, folders and lists name, or standard input where none is given. */
export function specInputs(args: Arguments, io: Io, operands: string[] = args.operands): string[] {
  const named = args.has("files-from")
    ? listedOperands(args, operands)
    : inputsOf(operands, "spec");
  return named.flatMap((operand) => expandFolder(operand, io));
}

/** Keeps the first name of each file, so that none is edited twice. */
export function distinctFiles(inputs: string[]): string[] {
  const seen = new Set<string>();
  return inputs.filter((input) => {
    let file = input;
    try {
      if (input !== "-") file = Deno.realPathSync(input);
    } catch {
      // It is reported when it is read.
    }
    return !seen.has(file) && seen.add(file);
  });
}
