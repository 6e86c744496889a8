import assert from "node:assert/strict";
import { createHash, sign } from "node:crypto";
import * as openpgp from "openpgp";
import { concatBytes, encodeText } from "../../lib/base/mod.ts";
import {
  encodeHeader,
  Header,
  HEADER_MAGIC,
  parseOpenPgpSignature,
  Tag,
} from "../../lib/header/mod.ts";
import {
  ByteReader,
  Keyring,
  readKeys,
  readPackage,
  verifyPackage,
} from "../../lib/package/mod.ts";
import { run, tempDir } from "../support/mod.ts";

const PAYLOAD = encodeText("the payload, which is never unpacked");
const hex = (algorithm, bytes) => createHash(algorithm).update(bytes).digest("hex");
const stored = (header, region) => concatBytes([HEADER_MAGIC, encodeHeader(header, { region })]);
const named = () => new Header().set(Tag.NAME, "a").set(Tag.VERSION, "1").set(Tag.RELEASE, "1");
const HEADER = stored(
  named().set(Tag.PAYLOADSHA256, [hex("sha256", PAYLOAD)])
    .set(Tag.PAYLOADSHA256ALT, [hex("sha256", "uncompressed")])
    .set(Tag.PAYLOADSHA512, hex("sha512", PAYLOAD))
    .set(Tag.PAYLOADSHA512ALT, hex("sha512", "uncompressed"))
    .set(Tag.PAYLOADSHA3_256, hex("sha3-256", PAYLOAD))
    .set(Tag.PAYLOADSHA3_256ALT, hex("sha3-256", "uncompressed"))
    .set(Tag.PAYLOADSIZE, PAYLOAD.length),
  63,
);

function assemble(packets, { header = HEADER, payload = PAYLOAD } = {}) {
  const lead = new Uint8Array(96);
  lead.set([0xed, 0xab, 0xee, 0xdb, 4]);
  lead[79] = 5;
  const signature = stored(
    new Header().set(Tag.SHA256HEADER, hex("sha256", header))
      .set(Tag.SHA3_256HEADER, hex("sha3-256", header))
      .set(Tag.OPENPGP, packets.map((packet) => packet.toBase64())),
    62,
  );
  return concatBytes([lead, signature, new Uint8Array(-signature.length & 7), header, payload]);
}

async function verify(bytes, keys, options = {}) {
  const pkg = await readPackage(ByteReader.fromBytes(bytes, "a.rpm"), "a.rpm", { digest: false });
  return await verifyPackage(pkg, await new Keyring().add(keys), options);
}

const faults = ({ checks }) => checks.filter((c) => c.status !== "OK").map((c) => c.status);

async function signer(options = {}, data = HEADER) {
  const { privateKey, publicKey } = await openpgp.generateKey({
    userIDs: { name: "Packager" },
    format: "object",
    subkeys: [],
    ...options,
  });
  const message = await openpgp.createMessage({ binary: data });
  const packet = await openpgp.sign({
    message,
    signingKeys: privateKey,
    detached: true,
    format: "binary",
  });
  return { key: publicKey, privateKey, packet };
}

Deno.test("each of a v6 package's signatures must be good", async () => {
  const all = await Promise.all([
    signer(),
    signer({ type: "curve25519", config: { v6Keys: true } }),
    signer({ type: "curve448", config: { v6Keys: true } }),
  ]);
  const [bytes, keys] = [assemble(all.map((s) => s.packet)), all.map((s) => s.key)];
  const { ok, checks } = await verify(bytes, keys);
  assert.deepEqual([ok, checks.length], [true, 8]);
  assert.deepEqual(
    checks.slice(0, 3).map((c) => c.fingerprint),
    keys.map((k) => k.getFingerprint()),
  );
  assert.deepEqual(faults(await verify(bytes, keys.slice(1))), ["NOKEY"]);
});

Deno.test("no changed byte of header or payload passes", async () => {
  const { key, packet } = await signer();
  const bytes = assemble([packet]);
  for (let at = bytes.length - HEADER.length - PAYLOAD.length; at < bytes.length; at += 7) {
    const result = await verify(bytes.with(at, bytes[at] ^ 1), [key]).catch((error) => {
      assert.equal(error.name, "RpmkitError");
    });
    assert.ok(!result?.ok, `byte ${at}`);
  }
});

Deno.test("a missing key, a bad signature and an unknown algorithm are told apart", async () => {
  const [{ key, packet }, stranger] = [await signer(), await signer()];
  const algorithm = packet.length - parseOpenPgpSignature(packet).body.length + 2;
  using dir = tempDir({
    key: key.armor(),
    good: assemble([packet]),
    missing: assemble([stranger.packet]),
    bad: assemble([packet.with(-1, packet.at(-1) ^ 1)]),
    unknown: assemble([packet.with(algorithm, 99)]),
    unsigned: assemble([]),
    short: assemble([packet]).subarray(0, -1),
    manifest: "short\ngood\n",
  });
  const checksig = (...args) => run("checksig", ["--keyring", "key", ...args], { cwd: dir.path });
  const failing = ["missing", "bad", "unknown", "unsigned"];
  const { code, stdout, stderr } = await checksig(...failing, "manifest");
  assert.equal(code, 1);
  assert.equal(
    stdout,
    failing.map((f) => `${f}: digests SIGNATURES NOT OK\n`).join("") +
      "short: DIGESTS signatures NOT OK\ngood: digests signatures OK\n",
  );
  assert.match(
    stderr,
    /missing: Missing key.*\n.*bad: Bad signature.*\n.*unknown: Unknown algorithm/,
  );
  assert.match(stderr, /unsigned: The package is not signed\n.*short: The file is truncated/);
  assert.equal((await checksig("--nosignature", "unsigned")).stdout, "unsigned: digests OK\n");
  assert.equal((await checksig("--nodigest", "good")).stdout, "good: signatures OK\n");
  const records = JSON.parse((await checksig("--json", "unknown", "absent")).stdout);
  assert.deepEqual([faults(records[0]), records[1].ok], [["UNSUPPORTED"], false]);

  const query = await run("qf", ["-p", "--qf", "%{openpgp:pgpsig}", dir.join("good")]);
  assert.match(query.stdout, RegExp(`^EdDSA/SHA512, .* \\d{4}, Key ID ${key.getKeyID().toHex()}$`));
});

Deno.test("an expired or revoked key is not trusted", async () => {
  const { key, privateKey, packet } = await signer({ keyExpirationTime: 86400 });
  const bytes = assemble([packet]);
  const late = await verify(bytes, [key], { now: new Date(Date.now() + 2 * 86400_000) });
  assert.deepEqual(faults(late), ["NOTTRUSTED"]);
  assert.match(late.checks[0].reason, /the key has expired/);
  const { publicKey: revoked } = await openpgp.revokeKey({ key: privateKey, format: "object" });
  for (const keys of [[key, revoked], [revoked, key]]) {
    assert.match((await verify(bytes, keys)).checks[0].reason, /the key is revoked/);
  }
});

Deno.test("a header's signature does not vouch for a payload that it has no digest of", async () => {
  const header = stored(named(), 63);
  const { key, packet } = await signer({}, header);
  const { checks } = await verify(assemble([packet], { header }), [key]);
  assert.equal(checks.at(-1).reason, "No signature covers the payload");
});

Deno.test("an uncompressed payload passes by its ALT digests", async () => {
  const bytes = assemble([], { payload: encodeText("uncompressed") });
  const { ok, checks } = await verify(bytes, [], { signatures: false });
  assert.deepEqual([ok, checks.at(-1).name], [true, "Payload SHA256 ALT digest"]);
});

Deno.test("a version 3 signature packet verifies", async () => {
  const { key, privateKey } = await signer({ type: "curve25519" });
  const [d, x] = [privateKey.keyPacket.privateParams.seed, key.keyPacket.publicParams.A]
    .map((bytes) => bytes.toBase64({ alphabet: "base64url", omitPadding: true }));
  const time = Math.floor(Date.now() / 1000);
  const fields = Uint8Array.of(0, time >> 24, time >> 16, time >> 8, time);
  const digest = Uint8Array.fromHex(hex("sha256", concatBytes([HEADER, fields])));
  const value = sign(null, digest, { key: { kty: "OKP", crv: "Ed25519", d, x }, format: "jwk" });
  const body = [3, 5, ...fields, ...key.getKeyID().write(), 27, 8, digest[0], digest[1], ...value];
  const packet = Uint8Array.of(0x88, body.length, ...body);
  assert.deepEqual(faults(await verify(assemble([packet]), [key])), []);
  assert.deepEqual(faults(await verify(assemble([packet.with(8, packet[8] ^ 1)]), [key])), ["BAD"]);
});

Deno.test("key files are read as people save them", async () => {
  const [a, b] = [await signer(), await signer()];
  const text = `The first:\n${a.key.armor()}\nThe second:\n${b.privateKey.armor()}`;
  const forms = [text, "\ufeff" + text.replaceAll("\n", " \r\n"), text.replace(/^/gm, "  ")];
  forms.push(text.replace("BEGIN PGP", "BEGIN\u00a0PGP"));
  for (const bytes of [...forms.map(encodeText), concatBytes([a.key.write(), b.key.write()])]) {
    const keys = await readKeys(bytes, "keys");
    assert.deepEqual(keys.map((key) => key.armor()), [a.key.armor(), b.key.armor()]);
  }
  for (const broken of ["", "<html>", text.slice(0, -60), text.replace("-BEGIN", "BEGIN")]) {
    await assert.rejects(readKeys(encodeText(broken), "keys"), /Cannot read keys/);
  }
});

Deno.test("keys are imported, listed, used and deleted", async () => {
  const { key, privateKey, packet } = await signer();
  using dir = tempDir({ "a.rpm": assemble([packet]) });
  const options = { cwd: dir.path, env: { XDG_CONFIG_HOME: dir.path } };
  const checksig = (args, stdin = undefined) => run("checksig", args, { ...options, stdin });
  const line = `${key.getFingerprint()} Packager public key`;
  assert.equal((await checksig(["--import"], privateKey.armor())).stdout, `${line}: imported\n`);
  assert.equal(dir.read(`rpmkit/keys/${key.getFingerprint()}.asc`), key.armor());
  assert.equal((await checksig(["--import"], key.write())).stdout, `${line}: unchanged\n`);
  assert.equal((await checksig(["--list"])).stdout, `${line}\n`);
  assert.equal((await checksig(["a.rpm"])).code, 0);
  assert.equal((await checksig(["--delete", key.getKeyID().toHex()])).stdout, `${line}: deleted\n`);
  assert.equal((await checksig(["a.rpm"])).code, 1);
});
