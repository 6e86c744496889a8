import { memberName } from "../payload/mod.ts";

/** The parts of a package's path. Throws where it could lead out of the folder it is put under. */
export function safeParts(path: string): string[] {
  const parts = memberName(path).split("/").filter((part) => part !== "" && part !== ".");
  if (parts.includes("..")) throw new Error('its name holds ".."');
  return parts;
}

/** Deno's file calls and the tar library would silently change bytes that are not UTF-8. */
export function requireUtf8(text: string): string {
  if (text.isWellFormed()) return text;
  throw new Error("its name or target is not UTF-8. Use --cpio, which keeps any name");
}
