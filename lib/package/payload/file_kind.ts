const KINDS = {
  0o01: "fifo",
  0o02: "character-device",
  0o04: "directory",
  0o06: "block-device",
  0o10: "file",
  0o12: "symlink",
  0o14: "socket",
} as const;

export type PayloadKind = typeof KINDS[keyof typeof KINDS] | "unknown";

/** What the type bits of a mode stand for. */
export function payloadKind(mode: number): PayloadKind {
  return KINDS[((mode >> 12) & 0o17) as keyof typeof KINDS] ?? "unknown";
}

/** The major and minor number in a header's 16-bit device number. */
export function deviceNumbers(rdev: number): [major: number, minor: number] {
  return [(rdev >> 8) & 0xff, rdev & 0xff];
}

/** A path of the header or of the archive, without the `/` or `./` that it starts with. */
export function memberName(path: string): string {
  return path.replace(/^(?:\.?\/|\.$)+/, "");
}
