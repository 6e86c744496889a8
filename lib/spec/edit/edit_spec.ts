import { RpmkitError } from "../../base/mod.ts";
import { addToList, removeFromList } from "./edit_lists.ts";
import { setBcond, setMacro } from "./edit_macros.ts";
import { editSection } from "./edit_sections.ts";
import { addSourceFile, removePatch } from "./edit_sources.ts";
import { rawValues, setTag, TagName, unsetTag } from "./edit_tags.ts";
import type { SpecDocument } from "./spec_document.ts";
import { packageIndex } from "./spec_layout.ts";

/** One edit, named as the option of `editspec` is. */
export interface SpecChange {
  action:
    | "set"
    | "unset"
    | "add"
    | "remove"
    | "set-macro"
    | "enable"
    | "disable"
    | "add-patch"
    | "remove-patch"
    | "add-source"
    | "set-section"
    | "append-section";
  /** The tag, macro, bcond or section. Patches and sources have only a value. */
  name?: string;
  value?: string;
  /** A subpackage's full name or suffix. */
  package?: string;
}

/** Makes one edit and checks it by evaluation. What cannot be done safely is an error. */
export async function editSpec(document: SpecDocument, change: SpecChange): Promise<SpecDocument> {
  const { action, name = "" } = change;
  const index = packageIndex(document, change.package);
  if (action === "set-section" || action === "append-section") {
    return await editSection(
      document,
      name,
      index,
      change.value ?? "",
      action === "append-section",
    );
  }
  if (action === "unset") return unsetTag(document, new TagName(name, index));
  if (action === "enable" || action === "disable") {
    return setBcond(document, name, action === "enable");
  }
  const value = change.value?.trim() ?? "";
  if (value === "" || /[\r\n]/.test(value)) {
    throw new RpmkitError(`The value for ${name || action} must be one line, and not empty`);
  }
  if (action === "set-macro") return setMacro(document, name, value);
  if (action === "add-patch") return addSourceFile(document, "patch", value);
  if (action === "add-source") return addSourceFile(document, "source", value);
  if (action === "remove-patch") return removePatch(document, value);
  const tag = new TagName(name, index);
  if (action === "add" && !tag.digits && (tag.tag === "patch" || tag.tag === "source")) {
    return addSourceFile(document, tag.tag, value);
  }
  return { set: setTag, add: addToList, remove: removeFromList }[action](document, tag, value);
}

/** A tag's values as written, one for each line that counts. */
export function rawTagValues(document: SpecDocument, tag: string, owner?: string): string[] {
  return rawValues(document, new TagName(tag, packageIndex(document, owner)));
}
