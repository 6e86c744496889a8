import { basename, join, resolve } from "@std/path";
import { encodeText, readText, replaceFile, RpmkitError, statIfExists } from "../../base/mod.ts";
import { listFile } from "./list_file.ts";
import { patchMetadata, readRuntimeOverrides } from "./patch_dependency.ts";
import { runHelper } from "./run_helper.ts";

/** Where and how to install. The prefix and the folders in it are those of the installed system. */
export interface InstallWheelsOptions {
  python: string;
  wheelDir: string;
  buildroot: string;
  prefix: string;
  bindir: string;
  sitelib: string;
  sitearch: string;
  /** Python's flags for the first line of each program, such as `sP`. */
  shebangFlags: string;
  /** The file that {@link patchDependency} wrote, if it did. */
  overrides?: string;
  /** The folder that takes each wheel's RECORD, and the file list of its extras. */
  lists: string;
}

const LIST = /^(record|ghost|files|modules)(-[a-z0-9-]+)?$/;

const namesIn = (folder: string): string[] =>
  statIfExists(folder) ? [...Deno.readDirSync(folder)].map(({ name }) => name).sort() : [];

const distNameOf = (wheel: string): string => basename(wheel).split("-")[0];

/** The wheels in a folder, and any that a spec put in `./pyproject-wheeldir` by itself. */
function wheelsIn(wheelDir: string): string[] {
  const wheels = [...new Set([resolve(wheelDir), resolve("pyproject-wheeldir")])].flatMap((dir) =>
    namesIn(dir).filter((name) => name.endsWith(".whl")).map((name) => join(dir, name))
  );
  if (wheels.length === 0) {
    throw new RpmkitError(`No wheel in ${wheelDir}. Run %pyproject_wheel first`);
  }
  for (const same of Map.groupBy(wheels, (wheel) => distNameOf(wheel).toLowerCase()).values()) {
    if (same.length > 1) throw new RpmkitError(`Wheels of one project: ${same.join(", ")}`);
  }
  return wheels;
}

/** Installs every wheel in a build root, with bytecode and without RECORD. */
export async function installWheels(options: InstallWheelsOptions): Promise<void> {
  const { python, lists, prefix, bindir, sitelib, sitearch } = options;
  const root = resolve(options.buildroot);
  if (!options.buildroot || root === "/") throw new RpmkitError("The build root is empty or /");
  const wheels = wheelsIn(options.wheelDir);
  const overrides = options.overrides ? readRuntimeOverrides(options.overrides) : [];
  Deno.mkdirSync(lists, { recursive: true });
  for (const name of namesIn(lists)) if (LIST.test(name)) Deno.removeSync(join(lists, name));
  for (const wheel of wheels) {
    const name = distNameOf(wheel);
    const [record, ghost] = [listFile(lists, "record", name), listFile(lists, "ghost", name)];
    const scheme = { purelib: sitelib, platlib: sitearch, scripts: bindir, data: prefix };
    const values = { wheel, root, scheme, python, flags: options.shebangFlags, record };
    await runHelper(python, "install_wheel", { ...values, answer: ghost });
    const distInfo = readText(ghost);
    replaceFile(ghost, encodeText(`%ghost %dir "${distInfo}"\n`));
    const metadata = join(root, distInfo, "METADATA");
    if (overrides.length > 0) {
      replaceFile(metadata, encodeText(patchMetadata(readText(metadata), overrides)));
    }
    if (wheels.length > 1) continue;
    Deno.copyFileSync(record, listFile(lists, "record"));
    Deno.copyFileSync(ghost, listFile(lists, "ghost"));
  }
}

/** Unpacks the wheels beside them, and returns that folder, from which their modules import. */
export async function unpackWheels(python: string, wheelDir: string): Promise<string> {
  const wheels = wheelsIn(wheelDir);
  const folder = resolve(wheelDir, "build-lib");
  if (statIfExists(folder)) Deno.removeSync(folder, { recursive: true });
  for (const wheel of wheels) await runHelper(python, "unpack_wheel", { wheel, folder });
  return folder;
}
