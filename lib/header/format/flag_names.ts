import { Sense } from "../../requirement/mod.ts";

/** The bits of FILEFLAGS. */
export const FileFlag = {
  CONFIG: 0x1,
  DOC: 0x2,
  MISSINGOK: 0x8,
  NOREPLACE: 0x10,
  SPECFILE: 0x20,
  GHOST: 0x40,
  LICENSE: 0x80,
  README: 0x100,
  ARTIFACT: 0x1000,
} as const;

/** The bits of FILEVERIFYFLAGS, and of a verification's result. */
export const VerifyFlag = {
  DIGEST: 0x1,
  SIZE: 0x2,
  LINK: 0x4,
  USER: 0x8,
  GROUP: 0x10,
  MTIME: 0x20,
  MODE: 0x40,
  RDEV: 0x80,
  CAPS: 0x100,
  LINK_UNREADABLE: 0x10000000,
  UNREADABLE: 0x20000000,
} as const;

function namesOf(flags: number, names: Record<string, number>): string[] {
  return Object.keys(names).filter((name) => flags & names[name]);
}

/** Why a dependency is there, such as `pre,interp` or `manual`. */
export function dependencyType(flags: number): string {
  return namesOf(flags, {
    pre: Sense.SCRIPT_PRE,
    post: Sense.SCRIPT_POST,
    preun: Sense.SCRIPT_PREUN,
    postun: Sense.SCRIPT_POSTUN,
    verify: Sense.SCRIPT_VERIFY,
    interp: Sense.INTERP,
    rpmlib: Sense.RPMLIB,
    auto: Sense.FIND_REQUIRES | Sense.FIND_PROVIDES,
    prereq: Sense.PREREQ,
    pretrans: Sense.PRETRANS,
    posttrans: Sense.POSTTRANS,
    preuntrans: Sense.PREUNTRANS,
    postuntrans: Sense.POSTUNTRANS,
    config: Sense.CONFIG,
    missingok: Sense.MISSINGOK,
    meta: Sense.META,
  }).join(",") || "manual";
}

/** What follows `%trigger` in the section's name. */
export function triggerType(flags: number): string {
  return namesOf(flags, {
    prein: Sense.TRIGGERPREIN,
    in: Sense.TRIGGERIN,
    un: Sense.TRIGGERUN,
    postun: Sense.TRIGGERPOSTUN,
  })[0] ?? "";
}

/** A letter for each file flag, such as `cn`. */
export function fileFlagLetters(flags: number): string {
  return namesOf(flags, {
    d: FileFlag.DOC,
    c: FileFlag.CONFIG,
    s: FileFlag.SPECFILE,
    m: FileFlag.MISSINGOK,
    n: FileFlag.NOREPLACE,
    g: FileFlag.GHOST,
    l: FileFlag.LICENSE,
    r: FileFlag.README,
    a: FileFlag.ARTIFACT,
  }).join("");
}

/** The nine columns of a verification, such as `S.5....T.`. */
export function verifyColumns(flags: number): string {
  const column = (letter: string, bit: number, failure = 0) =>
    flags & failure ? "?" : flags & bit ? letter : ".";
  return column("S", VerifyFlag.SIZE) + column("M", VerifyFlag.MODE) +
    column("5", VerifyFlag.DIGEST, VerifyFlag.UNREADABLE) + column("D", VerifyFlag.RDEV) +
    column("L", VerifyFlag.LINK, VerifyFlag.LINK_UNREADABLE) + column("U", VerifyFlag.USER) +
    column("G", VerifyFlag.GROUP) + column("T", VerifyFlag.MTIME) + column("P", VerifyFlag.CAPS);
}

/** A FILESTATES value in words. */
export function fileState(state: number): string {
  if (state === 0xff || state === -1) return "missing";
  return ["normal", "replaced", "not installed", "net shared", "wrong color"][state] ?? "(unknown)";
}

/** A mode as `ls -l` shows it. */
export function permissions(mode: number): string {
  let text = "?pc?d?b?-?l?s???"[mode >> 12 & 15];
  for (const [i, special] of [..."sst"].entries()) {
    const bits = mode >> 6 - 3 * i;
    const execute = mode & 0o4000 >> i ? special.toUpperCase() + special : "-x";
    text += (bits & 4 ? "r" : "-") + (bits & 2 ? "w" : "-") + execute[bits & 1];
  }
  return text;
}

/** The name of an OpenPGP hash algorithm number. */
export function hashAlgorithmName(algorithm: number): string {
  const names: Record<number, string> = {
    1: "MD5",
    2: "SHA1",
    3: "RIPEMD160",
    5: "MD2",
    6: "TIGER192",
    7: "HAVAL-5-160",
    8: "SHA256",
    9: "SHA384",
    10: "SHA512",
    11: "SHA224",
    12: "SHA3-256",
    14: "SHA3-512",
  };
  return names[algorithm] ?? "Unknown hash algorithm";
}
