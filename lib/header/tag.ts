import { TAG_ALIASES, TAG_TABLE, type TagType } from "./tag_table.ts";

export type { TagType };

/** A tag's name in upper case, without `RPMTAG_`. */
export type TagName = keyof typeof TAG_TABLE;

/** What the tag table says of a tag. */
export interface TagInfo {
  name: string;
  number: number;
  type: TagType;
  /** Whether it holds a list, even where that has one element. */
  list: boolean;
}

function indexTags() {
  const numbers = {} as Record<TagName, number>;
  const infos = new Map<number, TagInfo>();
  for (const name of Object.keys(TAG_TABLE) as TagName[]) {
    const [number, type, list] = TAG_TABLE[name];
    numbers[name] = number;
    infos.set(number, { name, number, type, list: type === "argv" || list !== undefined });
  }
  return { numbers, infos };
}

const index = /* @__PURE__ */ indexTags();

/** Tag numbers by name: `Tag.NAME` is 1000. */
export const Tag: Readonly<Record<TagName, number>> = index.numbers;

/** The table's row for a tag number. */
export function tagInfo(tag: number): TagInfo | undefined {
  return index.infos.get(tag);
}

/** The tag with this name or alias, in any letter case, with or without `RPMTAG_`. */
export function findTag(name: string): TagInfo | undefined {
  const key = name.toUpperCase().replace(/^RPMTAG_/, "");
  return tagInfo(Tag[TAG_ALIASES[key] ?? key]);
}

/** Every name that {@link findTag} knows, sorted. */
export function tagNames(): string[] {
  return [...Object.keys(TAG_TABLE), ...Object.keys(TAG_ALIASES)].sort();
}

/** A tag's name as rpm prints it: `Name`. A tag that the table lacks is `[1131]`. */
export function tagLabel(tag: number): string {
  const name = tagInfo(tag)?.name ?? `[${tag}]`;
  return name[0] + name.slice(1).toLowerCase();
}
