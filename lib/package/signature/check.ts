/**
 * How a check came out. NOKEY: the signer's key is not in the keyring. NOTTRUSTED: the signature
 * matches, but its key has expired or is revoked, say. UNSUPPORTED: the algorithm is unknown.
 * NOTFOUND: the package lacks something that is needed.
 */
export type CheckStatus = "OK" | "BAD" | "NOKEY" | "NOTTRUSTED" | "UNSUPPORTED" | "NOTFOUND";

/** The part of a package that a check covers. `package` is the header and the payload. */
export type CheckRange = "header" | "payload" | "package";

/** The result for one digest or signature. */
export interface Check {
  kind: "digest" | "signature";
  range: CheckRange;
  /** What rpm calls it: `Header SHA256 digest`. */
  name: string;
  status: CheckStatus;
  /** Why it is not OK. */
  reason?: string;
  /** A weakness that does not make it fail. */
  warning?: string;
  /** The key or subkey that a signature names. */
  keyId?: string;
  /** The fingerprint of the signer's primary key, where the keyring has it. */
  fingerprint?: string;
  userId?: string;
  /** A digest's value as the package states it, and as computed, where the two differ. */
  expected?: string;
  actual?: string;
}

/** The word with which rpm starts a check's name. */
export function rangeName(range: CheckRange): string {
  return { header: "Header", payload: "Payload", package: "Legacy" }[range];
}

/** A check whose input is still being read. */
export interface PendingCheck {
  /** Takes the next piece of the payload. A check of the header alone has none. */
  update?(bytes: Uint8Array): void;
  finish(): Check | Promise<Check>;
}
