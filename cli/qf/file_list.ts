import { decodeBytes, encodeText } from "../../lib/base/mod.ts";
import {
  FileFlag,
  type FileInfo,
  filesOf,
  fileState,
  type Header,
  permissions,
  Tag,
} from "../../lib/header/mod.ts";
import type { Arguments, Option } from "../framework/mod.ts";

/** The options that list only the files with a flag. */
const ONLY: (Option & { flag: number })[] = [
  { long: "configfiles", short: "c", flag: FileFlag.CONFIG, help: "List the %config files" },
  { long: "docfiles", short: "d", flag: FileFlag.DOC, help: "List the %doc files" },
  { long: "licensefiles", short: "L", flag: FileFlag.LICENSE, help: "List the %license files" },
  { long: "artifactfiles", short: "A", flag: FileFlag.ARTIFACT, help: "List the %artifact files" },
];

/** The options that leave out the files with a flag. */
const WITHOUT: (Option & { flag: number })[] = [
  { long: "noconfig", flag: FileFlag.CONFIG, help: "Leave %config files out of the list" },
  { long: "noghost", flag: FileFlag.GHOST, help: "Leave %ghost files out of the list" },
  { long: "noartifact", flag: FileFlag.ARTIFACT, help: "Leave %artifact files out of the list" },
];

/** The options that ask for the list of files. */
export const listingOptions: Option[] = [
  { long: "list", short: "l", help: "List the files; with -v, as ls -l does" },
  ...ONLY,
  { long: "state", short: "s", help: "List the files with their installed state" },
  { long: "dump", help: "List the files with size, time, digest, mode and owners" },
];

export const fileListOptions: Option[] = [...listingOptions, ...WITHOUT];

/** The length of a digest in hexadecimal, by FILEDIGESTALGO. The rest are as long as MD5. */
const DIGEST_LENGTHS: Record<number, number> = {
  2: 40,
  3: 40,
  8: 64,
  9: 96,
  10: 128,
  11: 56,
  12: 64,
  14: 128,
};

const HOUR = 3600;
const HALF_YEAR = 180 * 24 * HOUR;

/** A date with the time where it is recent, else with the year. */
function listedTime(seconds: number): string {
  const [, month, day, year, time] = new Date(seconds * 1000).toString().split(" ");
  const age = Date.now() / 1000 - seconds;
  const last = age > HALF_YEAR || age < -HOUR ? ` ${year}` : time?.slice(0, 5);
  return `${month} ${day.replace(/^0/, " ")} ${last}`;
}

function longLine(file: FileInfo): string {
  const mode = permissions(file.mode);
  const right = (value: string | number, width: number): string => String(value).padStart(width);
  const owner = (name: string): string => decodeBytes(encodeText(name.padEnd(8)).subarray(0, 8));
  const folder = mode[0] === "d";
  const size = "bc".includes(mode[0])
    ? `${right(file.rdev >> 8 & 255, 3)}, ${right(file.rdev & 255, 3)}`
    : right(folder ? 0 : file.size, 20);
  return [
    mode,
    right(file.nlink + Number(folder), 4),
    owner(file.user),
    owner(file.group),
    right(size, 10),
    listedTime(file.mtime),
    mode[0] === "l" ? `${file.path} -> ${file.linkTo}` : file.path,
  ].join(" ");
}

function dumpLine(file: FileInfo, header: Header): string {
  return [
    file.path,
    file.size,
    file.mtime,
    file.digest || "0".repeat(DIGEST_LENGTHS[header.number(Tag.FILEDIGESTALGO) ?? 1] ?? 32),
    `0${file.mode.toString(8)}`,
    file.user,
    file.group,
    file.flags & FileFlag.CONFIG ? 1 : 0,
    file.flags & FileFlag.DOC ? 1 : 0,
    file.rdev,
    file.linkTo || "X",
  ].join(" ");
}

function stateColumn({ state }: FileInfo): string {
  const text = state === undefined || state === 255 ? "(no state)" : fileState(state);
  return `${text.padEnd(13)} `;
}

/** The list of files that the options ask for, if they ask for one. */
export function chooseFileList(args: Arguments): ((header: Header) => string) | undefined {
  if (!listingOptions.some(({ long }) => args.has(long))) return;
  const flagsOf = (options: typeof ONLY): number =>
    options.reduce((all, { long, flag }) => args.has(long) ? all | flag : all, 0);
  const only = flagsOf(ONLY);
  const without = flagsOf(WITHOUT);
  const state = args.has("state") ? stateColumn : () => "";
  const plain = args.has("verbose") ? longLine : (file: FileInfo) => file.path;
  const line = args.has("dump") ? dumpLine : plain;
  return (header) => {
    const files = filesOf(header);
    if (files.length === 0) return "(contains no files)\n";
    return files.filter(({ flags }) => (!only || flags & only) && !(flags & without))
      .map((file) => `${state(file)}${line(file, header)}\n`).join("");
  };
}
