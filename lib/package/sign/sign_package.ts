import { AtomicFile, fileError, reasonOf, RpmkitError, writeAll } from "../../base/mod.ts";
import { type OpenPgpSignature, signatureAlgorithms, Tag } from "../../header/mod.ts";
import { ByteReader } from "../byte_reader.ts";
import { readPackage, type RpmPackage } from "../read_package.ts";
import { Keyring, verifyPackage } from "../signature/mod.ts";
import { MAX_SIGNATURES } from "../signature/signature_checks.ts";
import {
  checkedPacket,
  deleteSignatures,
  encodeSignature,
  holdsLike,
  legacyTag,
  V3_TAGS,
  V4_TAGS,
} from "./signature_tags.ts";
import type { Signer } from "./signer.ts";

/** What {@link signPackage} does. */
export interface SignOptions {
  /** Add a signature (the default), replace all with one, or delete all. */
  mode?: "addsign" | "resign" | "delsign";
  /** On a v4 package, sign header and payload together too. */
  rpmv3?: boolean;
  /** On a v6 package, add a signature that rpm 4 reads too. */
  rpmv4?: boolean;
  /** On a v4 package, use rpm 6's list of signatures too. */
  rpmv6?: boolean;
}

/** What was done to a package. */
export interface SignResult {
  action: "signed" | "deleted" | "unchanged";
  /** The key or subkey that signed. */
  keyId?: string;
  /** Such as `RSA/SHA512`. */
  algorithm?: string;
}

/** Reads the header and the payload anew. */
type Body = () => AsyncIterable<Uint8Array>;

/** Refuses a package that may not be signed, and tells whether its header vouches for the payload. */
async function checkIntact(pkg: RpmPackage): Promise<boolean> {
  const { ok, checks } = await verifyPackage(pkg, new Keyring(), { signatures: false });
  if (!ok) throw new RpmkitError(`Not signed: ${checks.find(({ reason }) => reason)?.reason}`);
  // The first entry of the index follows the magic and two counts.
  if (new DataView(pkg.headerBytes.slice(16, 20).buffer).getUint32(0) !== Tag.HEADERIMMUTABLE) {
    throw new RpmkitError("Not signed: it is a v3 package. Build it again");
  }
  return checks.some(({ range }) => range === "payload");
}

/** Puts a new signature in each place of `pkg.signature` that wants one and lacks it. */
async function addSignature(
  pkg: RpmPackage,
  body: Body,
  signer: Signer,
  options: SignOptions,
): Promise<{ made: OpenPgpSignature; changed: boolean }> {
  const { signature } = pkg;
  const linked = await checkIntact(pkg);
  const v6 = (pkg.header.number(Tag.RPMFORMAT) ?? 0) >= 6;
  // rpm 6 ignores the older tags where there is a list, so a list that is there must be used.
  const listed = v6 || options.rpmv6 || signature.has(Tag.OPENPGP);
  const packet = await signer.sign([pkg.headerBytes]);
  const made = checkedPacket(packet);
  const tag = legacyTag(V4_TAGS, made);
  const taken = V4_TAGS.filter((tag) => signature.has(tag));
  const ours = holdsLike(signature, V4_TAGS, made);
  const hasV3 = V3_TAGS.some((tag) => signature.has(tag));
  const vacant = taken.length === 0 && (!hasV3 || holdsLike(signature, V3_TAGS, made));
  let changed = false;
  if (listed && !holdsLike(signature, [Tag.OPENPGP], made)) {
    const list = signature.has(Tag.OPENPGP)
      ? signature.strings(Tag.OPENPGP)
      : taken.flatMap((tag) => ours ? [] : signature.bytes(tag)?.toBase64() ?? []);
    if (list.length + 1 >= MAX_SIGNATURES) {
      throw new RpmkitError(`It has ${list.length} signatures already. Use --resign`);
    }
    signature.set(Tag.OPENPGP, [...list, packet.toBase64()]);
    changed = true;
  } else if (!listed && !tag) {
    throw new RpmkitError("rpm 4 cannot read a signature by this kind of key. Use --rpmv6");
  } else if (!listed && !ours && !vacant) {
    throw new RpmkitError(
      "It has another signature, and a v4 package holds one. " +
        "Replace it with --resign, or keep both with --rpmv6",
    );
  }
  if (tag && vacant && (!v6 || options.rpmv4)) {
    signature.set(tag, packet, "bin");
    changed = true;
  }
  if (!v6 && (options.rpmv3 || !linked) && !hasV3 && tag && (vacant || ours)) {
    const whole = await signer.sign(body());
    signature.set(legacyTag(V3_TAGS, checkedPacket(whole))!, whole, "bin");
    changed = true;
  }
  return { made, changed };
}

/** Replaces the file with one that has `pkg.signature`, unless it changed since `before`. */
async function rewrite(pkg: RpmPackage, body: Body, before: Deno.FileInfo): Promise<void> {
  const output = new AtomicFile(pkg.name);
  try {
    writeAll(output.file, pkg.lead);
    writeAll(output.file, encodeSignature(pkg.signature, pkg.signatureBytes.length));
    for await (const chunk of body()) writeAll(output.file, chunk);
    const { ino, size, mtime } = Deno.statSync(pkg.name);
    if (ino !== before.ino || size !== before.size || Number(mtime) !== Number(before.mtime)) {
      throw new RpmkitError("Something else changed it meanwhile. Try again");
    }
    output.commit();
  } catch (error) {
    throw fileError(error, "write it", pkg.name);
  } finally {
    output.discard();
  }
}

function openRegular(path: string): Deno.FsFile {
  try {
    if (!Deno.statSync(path).isFile) throw new Error("it is not a regular file");
    return Deno.openSync(path);
  } catch (error) {
    throw fileError(error, "read it", path);
  }
}

/**
 * Changes a package's signatures, and no byte of its header or payload. The file is replaced
 * atomically, and any failure leaves it as it was. `delsign` needs no signer.
 */
export async function signPackage(
  path: string,
  signer: Signer | undefined,
  options: SignOptions = {},
): Promise<SignResult> {
  const { mode = "addsign" } = options;
  const file = openRegular(path);
  try {
    const before = file.statSync();
    const pkg = await readPackage(ByteReader.fromFile(file, path), path, { digest: false });
    const body: Body = () => {
      file.seekSync(pkg.payloadOffset - pkg.headerBytes.length, Deno.SeekMode.Start);
      return ByteReader.fromFile(file, path).rest();
    };
    const deleted = mode !== "addsign" && deleteSignatures(pkg.signature);
    if (mode === "delsign") {
      if (deleted) await rewrite(pkg, body, before);
      return { action: deleted ? "deleted" : "unchanged" };
    }
    if (!signer) throw new RpmkitError("There is no key to sign with");
    const { made, changed } = await addSignature(pkg, body, signer, options);
    if (changed) await rewrite(pkg, body, before);
    const action = changed ? "signed" : "unchanged";
    return { action, keyId: made.keyId, algorithm: signatureAlgorithms(made) };
  } catch (cause) {
    if (cause instanceof RpmkitError && cause.place) throw cause;
    throw new RpmkitError(reasonOf(cause), { place: { file: path }, cause });
  } finally {
    file.close();
  }
}
