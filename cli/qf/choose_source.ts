import { RpmkitError, statIfExists, UsageError } from "../../lib/base/mod.ts";
import { expandFolder, listedOperands } from "../batch/mod.ts";
import { databasePlaceOptions, selectionOptions } from "../framework/database_options.ts";
import type { Arguments, Io } from "../framework/mod.ts";
import { databaseSource } from "./database_source.ts";
import { fileSource } from "./file_source.ts";
import type { HeaderSource } from "./header_source.ts";

/** The options that make every operand a file. */
const FILE_OPTIONS = [
  "package",
  "specfile",
  "rpms",
  "builtrpms",
  "srpm",
  "buildrequires",
  "buildconflicts",
];

function looksLikeFile(operand: string): boolean {
  return /^(-|\.\.?)$|\/|\.(spec|rpm)$/.test(operand);
}

/**
 * Adds the lists of `--files-from` to the operands, and puts each folder's specs in its place.
 * False where that leaves nothing of what was named, which is not the same as naming nothing.
 */
export function gatherOperands(args: Arguments, io: Io): boolean {
  if (args.operands.length === 0 && !args.has("files-from")) return true;
  const takesSpecs = !args.has("package") && !selectionOptions.some(({ long }) => args.has(long));
  const allFiles = FILE_OPTIONS.some((name) => args.has(name));
  for (const operand of listedOperands(args, args.operands.splice(0))) {
    const isPath = takesSpecs && (allFiles || looksLikeFile(operand));
    for (const one of isPath ? expandFolder(operand, io) : [operand]) args.operands.push(one);
  }
  return args.operands.length > 0;
}

/** Where the operands come from: files, the database, or each from the one that its name suggests. */
export async function chooseSource(args: Arguments, io: Io): Promise<HeaderSource> {
  const selection = selectionOptions.find(({ long }) => args.has(long))?.long;
  const fileOption = FILE_OPTIONS.find((name) => args.has(name));
  if (selection && fileOption) {
    throw new UsageError(`--${selection} and --${fileOption} cannot be used together`);
  }
  if (selection) return await databaseSource(args);
  if (fileOption) return fileSource(args, io);

  const placed = databasePlaceOptions.some(({ long }) => args.has(long));
  // A packager's folders are named after packages, so a folder does not count as a file.
  const labels = new Set(
    args.operands.filter((operand) =>
      !looksLikeFile(operand) && (placed || (statIfExists(operand)?.isDirectory ?? true))
    ),
  );
  if (placed && args.operands.every((one) => labels.has(one))) return await databaseSource(args);
  const files = fileSource(args, io);
  let database: Promise<HeaderSource> | undefined;
  return {
    operands: files.operands,
    async select(operand) {
      if (!labels.has(operand)) return await files.select(operand);
      const installed = await (database ??= databaseSource(args)).catch((error) => {
        // The operand may be a mistyped file, so an error that names no file names it.
        if (!(error instanceof RpmkitError) || error instanceof UsageError || error.place) {
          throw error;
        }
        throw new RpmkitError(error.message, { place: { file: operand }, cause: error });
      });
      return await installed.select(operand);
    },
  };
}
