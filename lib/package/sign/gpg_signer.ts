import { decodeBytes, reasonOf, RpmkitError } from "../../base/mod.ts";
import type { Signer } from "./signer.ts";

/** How {@link gpgSigner} runs GnuPG. */
export interface GpgOptions {
  /** The program. The default is `gpg` on the PATH. */
  program?: string;
  /** GnuPG's home folder, where it is not the usual one. */
  home?: string;
  /** The hash algorithm, by GnuPG's name for it. */
  digest?: string;
  /** The terminal on which the agent may ask for a passphrase. */
  terminal?: string;
  /** The passphrase, which then is not asked of the agent. */
  passphrase?: string;
}

/** Signs with a key that GnuPG holds, named by fingerprint, key ID or user ID. */
export function gpgSigner(key: string, options: GpgOptions = {}): Signer {
  const { program = "gpg", home, digest, terminal, passphrase } = options;
  const args = [
    ...home ? ["--homedir", home] : [],
    ...digest ? ["--digest-algo", digest] : [],
    // gpg takes the first line of its input as the passphrase, and signs the rest.
    ...passphrase === undefined ? [] : ["--pinentry-mode", "loopback", "--passphrase-fd", "0"],
    ...["--batch", "--no-armor", "--no-textmode", "--local-user", key],
    ...["--output", "-", "--detach-sign"],
  ];
  if (passphrase?.includes("\n")) throw new RpmkitError("A passphrase for gpg must be one line");
  const start = (): Deno.ChildProcess => {
    try {
      const env = terminal ? { GPG_TTY: terminal } : undefined;
      return new Deno.Command(program, {
        args,
        env,
        stdin: "piped",
        stdout: "piped",
        stderr: "piped",
      })
        .spawn();
    } catch (cause) {
      throw new RpmkitError(
        `Cannot run ${program}: ${reasonOf(cause)}. Install GnuPG, or sign with a key file`,
        { cause },
      );
    }
  };
  return {
    async sign(data) {
      async function* input(): AsyncGenerator<Uint8Array> {
        if (passphrase !== undefined) yield new TextEncoder().encode(`${passphrase}\n`);
        yield* data;
      }
      const child = start();
      const [[fed], { success, code, stdout, stderr }] = await Promise.all([
        Promise.allSettled([ReadableStream.from(input()).pipeTo(child.stdin)]),
        child.output(),
      ]);
      if (!success) {
        const said = decodeBytes(stderr).trim().replaceAll("\n", "; ") || `exit status ${code}`;
        throw new RpmkitError(`Cannot sign with the key ${key}: ${said}`);
      }
      if (fed.status === "rejected") throw fed.reason;
      return stdout;
    },
  };
}
