import { fromFileUrl, join } from "@std/path";
import { denoFlags } from "../deno_flags.ts";

/** The checkout's top folder. */
export const root = fromFileUrl(new URL("../..", import.meta.url));

async function bundle(entry: string, outdir: string): Promise<void> {
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["bundle", ...denoFlags(), "--minify", "--code-splitting", "--outdir", outdir, entry],
    cwd: root,
  }).output();
  if (!success) throw new Error(`Cannot bundle ${entry}:\n${new TextDecoder().decode(stderr)}`);
}

/**
 * Where any library is CommonJS, the bundler imports `node:module` in a chunk that every run loads,
 * which costs a third of a command's start. This defers it to the first `require`.
 */
async function deferRequire(folder: string): Promise<void> {
  const eager = /import\{createRequire as (\w+)\} from "node:module";/;
  const lazy = 'var $1=u=>i=>process.getBuiltinModule("node:module").createRequire(u)(i);';
  for await (const { name } of Deno.readDir(folder)) {
    if (!name.endsWith(".js")) continue;
    const code = await Deno.readTextFile(join(folder, name));
    if (eager.test(code)) await Deno.writeTextFile(join(folder, name), code.replace(eager, lazy));
  }
}

/** Writes the module that starts one command, and gives its path. */
async function writeEntry(name: string, folder: string): Promise<string> {
  const cli = new URL("../../cli/", import.meta.url);
  const path = join(folder, `${name}.ts`);
  await Deno.writeTextFile(
    path,
    name === "rpmkit" ? `import "${cli}main.ts";` : `import { command } from "${cli}${name}.ts";
import { runCommand } from "${cli}framework/mod.ts";
Deno.exit(await runCommand(command, Deno.args));`,
  );
  return path;
}

/** Writes `NAME.js` and its chunks for each command, or for `rpmkit`, which reaches them all. */
export async function bundleCommands(names: string[], outdir: string): Promise<void> {
  const entries = await Deno.makeTempDir();
  try {
    for (const name of names) await bundle(await writeEntry(name, entries), outdir);
    await deferRequire(outdir);
  } finally {
    await Deno.remove(entries, { recursive: true });
  }
}
