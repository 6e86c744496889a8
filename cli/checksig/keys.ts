import {
  concatBytes,
  describeError,
  MAX_TEXT_BYTES,
  RpmkitError,
  statIfExists,
  UsageError,
} from "../../lib/base/mod.ts";
import {
  KeyFolder,
  Keyring,
  keysOfHeader,
  openSource,
  type PublicKey,
  readKeys,
  userIdOf,
} from "../../lib/package/mod.ts";
import {
  type Arguments,
  configFolder,
  dataFormat,
  formatData,
  inputsOf,
  type Io,
} from "../framework/mod.ts";

/** The options that name keys to use instead of the imported ones. */
export const KEY_SOURCES = ["keyring", "root", "dbpath"];

function importedKeys(): KeyFolder {
  return new KeyFolder(`${configFolder()}/keys`);
}

/** The keys in a file, at a URL, or on standard input. */
export async function keysAt(source: string): Promise<PublicKey[]> {
  const reader = await openSource(source);
  try {
    const chunks = [];
    let size = 0;
    for await (const chunk of reader.rest()) {
      if ((size += chunk.length) > MAX_TEXT_BYTES) {
        throw new RpmkitError("It is too large for a key file", { place: { file: reader.name } });
      }
      chunks.push(chunk.slice());
    }
    return await readKeys(concatBytes(chunks), reader.name);
  } finally {
    reader.close();
  }
}

/** The keys that the options name, or else the imported ones. */
export async function trustedKeys(args: Arguments, io: Io): Promise<Keyring> {
  if (!KEY_SOURCES.some((name) => args.has(name))) return await importedKeys().read();
  const keyring = new Keyring();
  for (const source of args.values("keyring")) {
    const isFolder = statIfExists(source)?.isDirectory;
    await keyring.add(
      isFolder ? (await new KeyFolder(source).read()).keys() : await keysAt(source),
    );
  }
  if (args.has("root") || args.has("dbpath")) {
    const { openDatabase } = await import("../../lib/database/mod.ts");
    const database = await openDatabase({ root: args.value("root"), dbpath: args.value("dbpath") });
    for (const { header } of database.packages) {
      await keysOfHeader(header, database.file).then(
        (keys) => keyring.add(keys),
        (error) => io.warn(describeError(error)),
      );
    }
  }
  return keyring;
}

/** The keys that the operands name. All must exist. With no operand it is every key. */
function named(keyring: Keyring, { operands }: Arguments): PublicKey[] {
  return operands.length > 0 ? operands.map((name) => keyring.find(name)) : keyring.keys();
}

/** Prints a line or a record for each key, with what was done to it. */
async function printKeys(
  rows: { key: PublicKey; action?: string }[],
  args: Arguments,
  io: Io,
): Promise<void> {
  const format = dataFormat(args);
  const records = await Promise.all(rows.map(async ({ key, action }) => ({
    action,
    fingerprint: key.getFingerprint(),
    userId: await userIdOf(key),
    created: key.getCreationTime().toISOString(),
    subkeys: key.getSubkeys().map((subkey) => subkey.getFingerprint()),
  })));
  if (format) return io.out(await formatData(records, format));
  for (const { action, fingerprint, userId } of records) {
    io.out(`${fingerprint} ${userId} public key${action ? `: ${action}` : ""}\n`);
  }
}

/** What `--import`, `--list`, `--export` and `--delete` do. */
export const KEY_ACTIONS = {
  async import(args: Arguments, io: Io): Promise<void> {
    const rows: { key: PublicKey; action: string }[] = [];
    await io.each(inputsOf(args.operands, "key file"), async (source) => {
      for (const key of await keysAt(source)) {
        rows.push({ key, action: await importedKeys().import(key) });
      }
    });
    await printKeys(rows, args, io);
  },
  async list(args: Arguments, io: Io): Promise<void> {
    await printKeys(named(await trustedKeys(args, io), args).map((key) => ({ key })), args, io);
  },
  async export(args: Arguments, io: Io): Promise<void> {
    args.oneOf("export", "json", "yaml");
    for (const key of named(await trustedKeys(args, io), args)) io.out(key.armor());
  },
  async delete(args: Arguments, io: Io): Promise<void> {
    if (args.operands.length === 0) throw new UsageError("Name the keys to delete. See --list");
    const keys = named(await importedKeys().read(), args);
    for (const key of keys) await importedKeys().delete(key);
    await printKeys(keys.map((key) => ({ key, action: "deleted" })), args, io);
  },
};
