import { readText, RpmkitError, statIfExists, UsageError, writeAll } from "../../lib/base/mod.ts";
import type { MacroContext } from "../../lib/macro/mod.ts";
import { gpgSigner, keyFileSigner, type Signer } from "../../lib/package/mod.ts";
import type { Arguments } from "./arguments.ts";
import type { Option } from "./command.ts";

/** The options of every command that signs. */
export const signingOptions: Option[] = [
  { long: "key-file", value: "FILE", help: "Sign with the secret key in this file, without gpg" },
  { long: "key-id", value: "KEY", help: "Sign with this key, by fingerprint, key ID or user ID" },
  { long: "passphrase-file", value: "FILE", help: "Read the key's passphrase from this file" },
];

const [CTRL_C, CTRL_D, CTRL_U] = ["\x03", "\x04", "\x15"];

/** Asks on the terminal, without echo. */
function askPassphrase(fingerprint: string): string {
  if (!Deno.stdin.isTerminal()) {
    throw new RpmkitError("The key needs a passphrase. Use --passphrase-file or RPMKIT_PASSPHRASE");
  }
  const say = (text: string): void => writeAll(Deno.stderr, new TextEncoder().encode(text));
  const [decoder, byte, typed] = [new TextDecoder(), new Uint8Array(1), [] as string[]];
  Deno.stdin.setRaw(true);
  try {
    say(`Passphrase for ${fingerprint}: `);
    for (;;) {
      const key = Deno.stdin.readSync(byte) ? decoder.decode(byte, { stream: true }) : CTRL_D;
      if (key === "\r" || key === "\n") return typed.join("");
      if (key === CTRL_C || key === CTRL_D) throw new RpmkitError("No passphrase was given");
      if (key === "\x7f" || key === "\b") typed.pop();
      else if (key === CTRL_U) typed.length = 0;
      else if (key) typed.push(key);
    }
  } finally {
    Deno.stdin.setRaw(false);
    say("\n");
  }
}

/** The terminal for gpg's agent, which cannot find it itself while gpg reads a pipe. */
function terminalName(): string | undefined {
  if (Deno.env.get("GPG_TTY") || !Deno.stdin.isTerminal()) return undefined;
  return statIfExists("/dev/stdin") && Deno.realPathSync("/dev/stdin");
}

/** The signer that {@link signingOptions} ask for, or else the macros. */
export async function signerOf(args: Arguments, macros: MacroContext): Promise<Signer> {
  const passphraseFile = args.value("passphrase-file");
  const passphrase = passphraseFile === undefined
    ? Deno.env.get("RPMKIT_PASSPHRASE") || undefined
    : readText(passphraseFile).split(/\r?\n/)[0];
  const [file, keyId] = [args.value("key-file"), args.value("key-id")];
  if (keyId === "") throw new UsageError("--key-id is empty");
  if (file !== undefined) {
    return await keyFileSigner(file, {
      keyId,
      passphrase: (fingerprint) => passphrase ?? askPassphrase(fingerprint),
    });
  }
  const macro = (name: string): string | undefined =>
    macros.expand(`%{?${name}}`).trim() || undefined;
  const key = keyId ?? macro("_openpgp_sign_id") ?? macro("_gpg_name");
  if (!key) {
    throw new UsageError(
      "No key to sign with. Use --key-file or --key-id, or define %_openpgp_sign_id or %_gpg_name",
    );
  }
  const tool = macro("_openpgp_sign") ?? "gpg";
  if (tool !== "gpg") {
    throw new RpmkitError(`%_openpgp_sign is ${tool}, but only gpg is supported. Use --key-file`);
  }
  // The stock value names a place where many systems do not keep gpg.
  const program = macro("__gpg");
  return gpgSigner(key, {
    program: program === "/usr/bin/gpg" && !statIfExists(program) ? undefined : program,
    home: macro("_gpg_path"),
    digest: macro("_gpg_digest_algo"),
    terminal: terminalName(),
    passphrase,
  });
}
