import assert from "node:assert/strict";
import { runProgram } from "./run.ts";
import { tempDir } from "./temp_dir.ts";

/** A throw-away GnuPG home, whose agent ends with its scope: `await using gpg = gpgHome()`. */
export function gpgHome() {
  const dir = tempDir();
  const env = { GNUPGHOME: dir.path, HOME: dir.path };
  const must = async (program: string, args: string[], stdin?: string | Uint8Array) => {
    const result = await runProgram(program, args, { env, stdin });
    assert.equal(result.code, 0, `${program} ${args.join(" ")}: ${result.stderr}`);
    return result;
  };
  const gpg = (args: string[], stdin?: string | Uint8Array) =>
    must("gpg", ["--batch", "--pinentry-mode", "loopback", "--passphrase", "", ...args], stdin);
  return {
    dir,
    gpg,
    /** Makes a key, such as `ed25519` or `rsa2048`, and gives its fingerprint. */
    async generate(algorithm: string, { usage = "sign", expires = "never", time = "" } = {}) {
      const { stdout } = await gpg([
        ...time ? ["--faked-system-time", `${time}!`] : [],
        ...["--status-fd", "1", "--yes", "--quick-generate-key"],
        ...[`Packager ${algorithm} <packager@example.org>`, algorithm, usage, expires],
      ]);
      return /KEY_CREATED \w (\w+)/.exec(stdout)![1].toLowerCase();
    },
    /** The public keys, in armour. */
    armoured: async (...keys: string[]) => (await gpg(["--armor", "--export", ...keys])).stdout,
    /** Signs a package in place with rpmsign. */
    rpmsign: (file: string, key: string, ...options: string[]) =>
      must("rpmsign", [
        ...["--define", `_gpg_name ${key}`, "--define", "__gpg /usr/bin/gpg"],
        ...["--dbpath", dir.join("rpmdb"), ...options, "--addsign", file],
      ]),
    async [Symbol.asyncDispose]() {
      await runProgram("gpgconf", ["--kill", "all"], { env });
      dir[Symbol.dispose]();
    },
  };
}
