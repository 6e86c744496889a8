import { UsageError } from "../../lib/base/mod.ts";
import {
  importKeys,
  initDatabase,
  openWritableDatabase,
  rebuildDatabase,
  type WriteOptions,
} from "../../lib/database/mod.ts";
import { RootTree, setOwners, setPermissions } from "../../lib/install/mod.ts";
import type { PublicKey } from "../../lib/package/mod.ts";
import { keysAt } from "../checksig/keys.ts";
import { databasePlace, selectInstalled } from "../framework/database_options.ts";
import { type Arguments, inputsOf, type Io } from "../framework/mod.ts";

/** The database to change. There is no default root. */
export function writeOptions(args: Arguments, io: Io): WriteOptions & { root: string } {
  const { root, dbpath } = databasePlace(args);
  if (root === undefined) {
    throw new UsageError("Name the system to change with --root DIR. The running one is --root /");
  }
  const onWait = (): void => io.note("Waiting for the transaction lock");
  return { root, dbpath, digest: !args.has("nodigest"), onWait };
}

/** The modes that are no transaction. */
export async function maintain(
  mode: "initdb" | "rebuilddb" | "import" | "setperms" | "setugids",
  args: Arguments,
  io: Io,
): Promise<void> {
  const options = writeOptions(args, io);
  if (mode === "initdb" || mode === "rebuilddb") {
    if (args.operands.length > 0) throw new UsageError(`--${mode} takes no operands`);
    return await (mode === "initdb" ? initDatabase : rebuildDatabase)(options);
  }
  if (mode === "import") {
    const keys: PublicKey[] = [];
    await io.each(
      inputsOf(args.operands, "key file"),
      async (it) => keys.push(...await keysAt(it)),
    );
    if (keys.length === 0) return;
    using database = await openWritableDatabase({ ...options, create: true });
    await importKeys(database, keys);
    return;
  }
  const { operands, select } = await selectInstalled(args);
  const tree = new RootTree(options.root);
  await io.each(
    operands,
    (operand) =>
      io.each(
        select(operand),
        ({ header }) =>
          mode === "setperms"
            ? setPermissions(header, tree)
            : setOwners(header, tree, (message) => io.warn(message)),
      ),
  );
}
