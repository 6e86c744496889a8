import { RpmkitError } from "../../base/mod.ts";
import { FileFlag, VerifyFlag } from "../../header/mod.ts";

/** The arguments of `%attr` or `%defattr`. A `-` is undefined. */
export interface Attributes {
  mode?: number;
  user?: string;
  group?: string;
  dirMode?: number;
}

/** One line of a `%files` section. */
export interface FilesLine {
  /** Each name as a glob: what the line quotes is escaped here. */
  patterns: string[];
  flags: number;
  dir?: boolean;
  docdir?: boolean;
  exclude?: boolean;
  attr?: Attributes;
  defattr?: Attributes;
  verify?: number;
  defverify?: number;
  langs: string[];
  caps?: string;
  device?: { type: number; rdev: number };
}

/** The verification flags of a file with no `%verify`. */
export const VERIFY_ALL = 0xffffffff;

const FLAGS = new Map<string, number>([
  ["artifact", FileFlag.ARTIFACT],
  ["config", FileFlag.CONFIG],
  ["doc", FileFlag.DOC],
  ["ghost", FileFlag.GHOST],
  ["license", FileFlag.LICENSE],
  ["missingok", FileFlag.MISSINGOK],
  ["readme", FileFlag.README],
]);

const CHECKS = new Map<string, number>([
  ["md5", VerifyFlag.DIGEST],
  ["filedigest", VerifyFlag.DIGEST],
  ["size", VerifyFlag.SIZE],
  ["link", VerifyFlag.LINK],
  ["user", VerifyFlag.USER],
  ["owner", VerifyFlag.USER],
  ["group", VerifyFlag.GROUP],
  ["mtime", VerifyFlag.MTIME],
  ["mode", VerifyFlag.MODE],
  ["rdev", VerifyFlag.RDEV],
  ["caps", VerifyFlag.CAPS],
]);

/** A directive with its arguments, a quoted name, or a plain name. */
const TOKEN =
  /\s*(?:%(\w+)(?:\s*\(([^)]*)\)|(?=[\s"]|$))|"((?:\\.|[^"\\])*)"|((?:\\.?|[^ \t\r\n\\])+))/gsy;

/** One clause of cap_text_formats(7). */
const CAPS_CLAUSE = /^(?:(?:all|cap_\w+|\d+)(?:,(?:all|cap_\w+|\d+))*|(?==))(?:[-+=][eip]*)+$/i;

function fail(message: string): never {
  throw new RpmkitError(message);
}

function parseMode(word: string | undefined): number | undefined {
  if (word === undefined) return undefined;
  if (/^0*[0-7]{1,4}$/.test(word)) return parseInt(word, 8);
  fail(`Bad mode "${word}". Give an octal number up to 7777, or -`);
}

function parseAttributes(name: string, words: string[]): Attributes {
  if (words.length !== 3 && !(name === "defattr" && words.length === 4)) {
    fail(`Bad %${name}(${words}). Give a mode, a user and a group, with - for the default`);
  }
  const [mode, user, group, dirMode] = words.map((word) => word === "-" ? undefined : word);
  return { mode: parseMode(mode), user, group, dirMode: parseMode(dirMode) };
}

function parseChecks(words: string[]): number {
  let bits = 0;
  let negated = false;
  for (const word of words) {
    if (word === "not") negated = !negated;
    else bits |= CHECKS.get(word) ?? fail(`Invalid %verify token: ${word}`);
  }
  return (negated ? ~bits : bits) >>> 0;
}

function parseDevice(words: string[]): FilesLine["device"] {
  const [kind, major, minor] = words;
  if (!/^[bc],\d+,\d+$/.test(words.join()) || +major > 255 || +minor > 255) {
    fail(`Bad %dev(${words}). Give b or c, then a major and a minor number up to 255`);
  }
  return { type: kind === "b" ? 0o060000 : 0o020000, rdev: +major << 8 | +minor };
}

function parseConfig(words: string[]): number {
  let flags: number = FileFlag.CONFIG;
  for (const word of words) {
    if (word === "noreplace") flags |= FileFlag.NOREPLACE;
    else if (word === "missingok") flags |= FileFlag.MISSINGOK;
    else fail(`Invalid %config token: ${word}`);
  }
  return flags;
}

function applyBare(line: FilesLine, name: string): void {
  if (name === "dir" || name === "docdir" || name === "exclude") line[name] = true;
  else if (/^((def)?(attr|verify)|lang|caps|dev)$/.test(name)) fail(`Missing '(' after %${name}`);
  else line.flags |= FLAGS.get(name) ?? fail(`%${name} is neither a directive nor a defined macro`);
}

function applyCall(line: FilesLine, name: string, text: string): void {
  const words = text.split(/[\s,]+/).filter(Boolean);
  if (name === "attr" || name === "defattr") line[name] = parseAttributes(name, words);
  else if (name === "verify" || name === "defverify") line[name] = parseChecks(words);
  else if (name === "config") line.flags |= parseConfig(words);
  else if (name === "lang") line.langs = [...new Set([...line.langs, ...words])].sort();
  else if (name === "dev") line.device = parseDevice(words);
  else if (name === "caps") {
    const clauses = text.split(/\s+/).filter(Boolean);
    if (!clauses.every((clause) => CAPS_CLAUSE.test(clause))) fail(`Invalid capability: ${text}`);
    line.caps = text;
  } else fail(`%${name}(${text}) is not a directive`);
}

/** Parses one expanded line. A blank line and a comment give nothing. */
export function parseFilesLine(text: string): FilesLine | undefined {
  if (/^\s*(#|$)/.test(text)) return undefined;
  const line: FilesLine = { patterns: [], flags: 0, langs: [] };
  for (const [, name, args, quoted, plain] of text.matchAll(TOKEN)) {
    if (args !== undefined) applyCall(line, name, args);
    else if (name) applyBare(line, name);
    else if (quoted !== undefined) {
      line.patterns.push(quoted.replace(/\\(["\\])/g, "$1").replace(/[\\*?[\]{}]/g, "\\$&"));
    } else if (plain.startsWith('"')) fail(`Missing quote: ${text.trim()}`);
    else if (/^%\w+\(/.test(plain)) fail(`Missing ')' in ${text.trim()}`);
    else line.patterns.push(plain);
  }
  return line;
}
