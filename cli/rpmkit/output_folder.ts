import { fileError, UsageError } from "../../lib/base/mod.ts";
import type { Arguments } from "../framework/mod.ts";

/** The one operand, a folder, which is made if it is missing. */
export function outputFolder({ operands }: Arguments): string {
  const [folder] = operands;
  if (!folder || operands.length > 1) throw new UsageError("Name one folder");
  try {
    Deno.mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError(error, "make the folder", folder);
  }
  return folder;
}
