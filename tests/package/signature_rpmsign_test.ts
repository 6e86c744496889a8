import assert from "node:assert/strict";
import { encodeText } from "../../lib/base/mod.ts";
import { Tag } from "../../lib/header/mod.ts";
import {
  ByteReader,
  Keyring,
  readKeys,
  readPackage,
  verifyPackage,
} from "../../lib/package/mod.ts";
import { gpgHome } from "../support/gpg.ts";
import { needs, run, runProgram } from "../support/mod.ts";

const tools = needs("gpg", "gpg-agent", "rpmsign", "rpmbuild", "rpmkeys");

async function build(dir) {
  const spec = "Name: a\nVersion: 1\nRelease: 1\nSummary: A\nLicense: MIT\nBuildArch: noarch\n" +
    "%description\nA.\n%files\n";
  const args = ["-bb", "--define", `_topdir ${dir.path}`, dir.write("a.spec", spec)];
  const { code, stderr } = await runProgram("rpmbuild", args, { env: { HOME: dir.path } });
  assert.equal(code, 0, stderr);
  return Deno.readFileSync(dir.join("RPMS/noarch/a-1-1.noarch.rpm"));
}

const open = (bytes) => readPackage(ByteReader.fromBytes(bytes, "a"), "a", { digest: false });

Deno.test("what gpg and rpmsign sign verifies, until a byte changes", tools, async () => {
  await using home = gpgHome();
  const unsigned = await build(home.dir);
  for (const algorithm of ["rsa2048", "dsa1024", "ed25519", "nistp256", "subkey"]) {
    const key = await home.generate(algorithm === "subkey" ? "ed25519" : algorithm);
    if (algorithm === "subkey") await home.gpg(["--quick-add-key", key, "ed25519", "sign"]);
    // Not every rpmsign takes ECDSA, so gpg's signature is put in its tag here.
    const ecdsa = algorithm === "nistp256";
    const file = home.dir.write("a.rpm", unsigned);
    if (!ecdsa) await home.rpmsign(file, key, "--rpmv3");
    const bytes = Deno.readFileSync(file);
    const { headerBytes, payloadOffset } = await open(bytes);
    const packet = ecdsa && (await home.gpg(["-u", key, "--detach-sign"], headerBytes)).bytes;
    const keys = await readKeys(encodeText(await home.armoured(key)), "key");
    const statuses = async (bytes) => {
      const pkg = await open(bytes);
      if (packet) pkg.signature.set(Tag.DSAHEADER, packet);
      const { checks } = await verifyPackage(pkg, await new Keyring().add(keys), {
        digests: false,
      });
      assert.equal(key.endsWith(checks[0].keyId), algorithm !== "subkey");
      return checks.map(({ status }) => status).join(" ");
    };
    const changed = (at) => statuses(bytes.with(at, bytes[at] ^ 1));
    const license = payloadOffset - headerBytes.length +
      headerBytes.toHex().indexOf("4d495400") / 2;
    assert.deepEqual(
      [algorithm, await statuses(bytes), await changed(license), await changed(bytes.length - 1)],
      [algorithm, ...ecdsa ? ["OK", "BAD", "OK"] : ["OK OK", "BAD BAD", "OK BAD"]],
    );
  }
});

Deno.test("keys come from an rpm database under --root", tools, async () => {
  await using home = gpgHome();
  const { dir } = home;
  const [bytes, key] = [await build(dir), await home.generate("ed25519")];
  await home.rpmsign(dir.write("a.rpm", bytes), key);
  const keyFile = dir.write("key.asc", await home.armoured(key));
  const imported = await runProgram("rpmkeys", [
    "--dbpath",
    dir.join("var/lib/rpm"),
    "--import",
    keyFile,
  ]);
  assert.equal(imported.code, 0, imported.stderr);
  const { code, stdout, stderr } = await run("checksig", ["-v", "--root", ".", "a.rpm"], {
    cwd: dir.path,
  });
  assert.equal(code, 0, stderr);
  assert.deepEqual(stdout.replace(/EdDSA\/SHA\d+/, "EdDSA").split("\n    "), [
    "a.rpm:",
    `Header OpenPGP V4 EdDSA signature, key fingerprint: ${key}: OK`,
    "Header SHA256 digest: OK",
    "Header SHA1 digest: OK",
    "Payload SHA256 digest: OK",
    "Legacy MD5 digest: OK\n",
  ]);
});
