import assert from "node:assert/strict";
import { hash } from "node:crypto";
import { generateKey } from "openpgp";
import { concatBytes } from "../../lib/base/mod.ts";
import { encodeHeader, Header, HEADER_MAGIC, Tag } from "../../lib/header/mod.ts";
import {
  ByteReader,
  gpgSigner,
  keyFileSigner,
  Keyring,
  readPackage,
  signPackage,
  verifyPackage,
} from "../../lib/package/mod.ts";
import { gpgHome } from "../support/gpg.ts";
import { needs, run, runProgram, tempDir } from "../support/mod.ts";
import { packageOf } from "./sample_package.ts";

const open = (file) => readPackage(ByteReader.fromBytes(Deno.readFileSync(file), file));
const newKey = (passphrase?) =>
  generateKey({ userIDs: [{ name: "Packager" }], passphrase, format: "object" });

async function unsigned(format) {
  const payload = new Uint8Array(600_000).fill(7);
  const blob = (header, region) =>
    concatBytes([Uint8Array.from(HEADER_MAGIC), encodeHeader(header, { region })]);
  const header = blob(
    new Header().set(Tag.NAME, "a").set(Tag.RPMFORMAT, format)
      .set(Tag.PAYLOADSHA256, [hash("sha256", payload)]),
    Tag.HEADERIMMUTABLE,
  );
  const signature = blob(
    new Header().set(Tag.SHA256HEADER, hash("sha256", header))
      .set(format === 6 ? 999 : 1008, new Uint8Array(4096), "bin"),
    Tag.HEADERSIGNATURES,
  );
  const lead = (await packageOf()).subarray(0, 96);
  return concatBytes([lead, signature, new Uint8Array(-signature.length & 7), header, payload]);
}

Deno.test(
  "rpm and checksig verify both signers",
  needs("gpg", "gpg-agent", "rpmbuild", "rpmkeys"),
  async () => {
    await using home = gpgHome();
    const { dir } = home;
    const must = async (running) => {
      const { code, stdout, stderr } = await running;
      assert.equal(code, 0, stdout + stderr);
      return stdout;
    };
    const spec = dir.write(
      "a.spec",
      "Name: a\nVersion: 1\nRelease: 1\nSummary: A\nLicense: MIT\nBuildArch: noarch\n%description\n%files\n",
    );
    await must(
      runProgram("rpmbuild", ["-bb", "-D", `_topdir ${dir.path}`, spec], {
        env: { HOME: dir.path },
      }),
    );
    const bytes = Deno.readFileSync(dir.join("RPMS/noarch/a-1-1.noarch.rpm"));
    const keys = [await home.generate("rsa2048"), await home.generate("ed25519")];
    const secret = dir.write("secret", (await home.gpg(["--export-secret-keys"])).bytes);
    await assert.rejects(keyFileSigner(secret), /several keys/);
    const files: string[] = [];
    for (const keyId of keys) {
      for (
        const signer of [
          gpgSigner(keyId, { home: dir.path }),
          await keyFileSigner(secret, { keyId }),
        ]
      ) {
        files.push(dir.write(`${files.length}.rpm`, bytes));
        await signPackage(files.at(-1)!, signer, { rpmv3: true });
      }
    }
    files.push(dir.write("cli.rpm", bytes));
    const gpgPath = ["-D", `_gpg_path ${dir.path}`];
    const failed = await run("addsign", [...gpgPath, "--key-id", "absent", files[4]]);
    assert.match(failed.stderr, /cli.rpm: Cannot sign with the key absent/);
    assert.deepEqual([failed.code, Deno.readFileSync(files[4])], [1, bytes]);
    await must(
      run("addsign", [...gpgPath, "-D", `_gpg_name ${keys[0]}`, files[4]], {
        env: { RPMKIT_PASSPHRASE: "not signed data" },
      }),
    );
    const [keyring, db] = [dir.write("public", await home.armoured(...keys)), dir.join("db")];
    await must(runProgram("rpmkeys", ["--dbpath", db, "--import", keyring]));
    const report = await must(runProgram("rpmkeys", ["--dbpath", db, "-Kv", ...files]));
    assert.equal(report.match(/signature.*: OK/gi).length, 9);
    await must(run("checksig", ["--keyring", keyring, ...files]));
    await must(run("addsign", ["--delsign", ...files]));
    for (const file of files) assert.deepEqual(Deno.readFileSync(file), bytes);
  },
);

Deno.test("a v6 package gathers signatures, and a v4 one on request", async () => {
  using dir = tempDir();
  const keys = [await newKey(), await newKey()];
  const [a, b] = await Promise.all(
    keys.map(({ privateKey }, i) => keyFileSigner(dir.write(`${i}.asc`, privateKey.armor()))),
  );
  const keyring = await new Keyring().add(keys.map(({ publicKey }) => publicKey));
  const step = async (file, signer, options) => {
    const { action } = await signPackage(file, signer, options);
    const pkg = await open(file);
    assert.ok((await verifyPackage(pkg, keyring)).ok);
    return [action, pkg.signature.strings(Tag.OPENPGP).length, pkg.signature.has(Tag.DSAHEADER)];
  };
  const [v4, v6] = [dir.write("4.rpm", await unsigned(4)), dir.write("6.rpm", await unsigned(6))];
  assert.deepEqual(await step(v6, a, {}), ["signed", 1, false]);
  assert.deepEqual(await step(v6, a, {}), ["unchanged", 1, false]);
  assert.deepEqual(await step(v6, b, { rpmv4: true }), ["signed", 2, true]);
  assert.deepEqual(await step(v6, a, { mode: "resign" }), ["signed", 1, false]);
  assert.deepEqual(await step(v4, a, { rpmv3: true }), ["signed", 0, true]);
  await assert.rejects(signPackage(v4, b), /--resign/);
  assert.deepEqual(await step(v4, b, { rpmv6: true }), ["signed", 2, true]);
});

Deno.test("a failure leaves the package as it was", async () => {
  const good = await unsigned(4);
  const bad = good.with(-1, 0);
  using dir = tempDir({
    "good.rpm": good,
    "bad.rpm": bad,
    key: (await newKey("open")).privateKey.armor().replaceAll(" ", "\u00a0"),
    pass: "open\n",
  });
  const sign = (args, env = {}) =>
    run("addsign", ["--key-file", "key", ...args], { cwd: dir.path, env });
  assert.match((await sign(["good.rpm"])).stderr, /needs a passphrase/);
  assert.match(
    (await sign(["good.rpm"], { RPMKIT_PASSPHRASE: "x" })).stderr,
    /Incorrect key passphrase/,
  );
  assert.deepEqual(Deno.readFileSync(dir.join("good.rpm")), good);
  const { code, stdout } = await sign([
    "--passphrase-file",
    "pass",
    "--json",
    "bad.rpm",
    "good.rpm",
  ]);
  const [first, second] = JSON.parse(stdout);
  assert.match(first.error, /Not signed: The payload is damaged/);
  assert.deepEqual([code, second.action], [1, "signed"]);
  assert.deepEqual(Deno.readFileSync(dir.join("bad.rpm")), bad);
  assert.equal([...Deno.readDirSync(dir.path)].length, 4);
});
