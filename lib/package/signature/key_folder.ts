import { encodeText, fileError, readBytes, replaceFile, statIfExists } from "../../base/mod.ts";
import { Keyring } from "./keyring.ts";
import { type PublicKey, readKeys } from "./read_keys.ts";

/**
 * A folder of trusted keys. Each is written to `FINGERPRINT.asc`, and any key file is read. Names
 * that start with a dot or end in `~` are passed over.
 */
export class KeyFolder {
  constructor(readonly path: string) {}

  /** The keys. A folder that does not exist has none. */
  async read(): Promise<Keyring> {
    return new Keyring().add((await this.#files()).flatMap(({ keys }) => keys));
  }

  /** Stores a key, merged with what its file holds, and says what that changed. */
  async import(key: PublicKey): Promise<"imported" | "updated" | "unchanged"> {
    const file = `${this.path}/${key.getFingerprint()}.asc`;
    const known = statIfExists(file) ? await readKeys(readBytes(file), file) : [];
    const before = armour(known);
    const after = armour((await new Keyring().add([...known, key])).keys());
    if (after === before) return "unchanged";
    try {
      Deno.mkdirSync(this.path, { recursive: true });
    } catch (error) {
      throw fileError(error, "create the folder", this.path);
    }
    replaceFile(file, encodeText(after));
    return known.length > 0 ? "updated" : "imported";
  }

  /** Takes a key out of every file that holds it. */
  async delete(key: PublicKey): Promise<void> {
    for (const { file, keys } of await this.#files()) {
      const others = keys.filter((other) => other.getFingerprint() !== key.getFingerprint());
      if (others.length === keys.length) continue;
      try {
        if (others.length > 0) replaceFile(file, encodeText(armour(others)));
        else Deno.removeSync(file);
      } catch (error) {
        throw fileError(error, "delete the key", file);
      }
    }
  }

  async #files(): Promise<{ file: string; keys: PublicKey[] }[]> {
    if (!statIfExists(this.path)) return [];
    const files = [];
    for (const { name, isDirectory } of Deno.readDirSync(this.path)) {
      if (isDirectory || /^\.|~$/.test(name)) continue;
      const file = `${this.path}/${name}`;
      files.push({ file, keys: await readKeys(readBytes(file), file) });
    }
    return files;
  }
}

function armour(keys: PublicKey[]): string {
  return keys.map((key) => key.armor()).join("");
}
