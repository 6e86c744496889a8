/**
 * Builds `dist/`: a bundle for each command in `lib/`, and its launcher in `bin/`. Each command is
 * bundled alone, so that it loads no code of the others.
 *
 * usage: deno task build [COMMAND...] [--out DIR]
 */
import { fromFileUrl, join, resolve } from "@std/path";
import { commands } from "../cli/commands.ts";
import { parseArguments } from "../cli/framework/mod.ts";
import { denoFlags } from "./deno_flags.ts";

const root = fromFileUrl(new URL("..", import.meta.url));

/**
 * V8's flags for a command, each kept because the benchmark gains from it. Any flag voids Deno's
 * own code cache, and so slows `node:` modules: calls on packages, which need them, go without.
 * - The code cache holds only what was compiled at load. `--no-lazy` compiles everything then, so
 *   that later runs compile nothing.
 * - A batch of queries ends before the last tier of optimisation has paid for itself.
 */
const V8_FLAGS: Record<string, string> = {
  bumpspec: "--no-lazy",
  evalspec: "--no-lazy",
  qf: "--no-turbofan,--min-semi-space-size=16",
};

function launcher(name: string): string {
  const tuning = name in V8_FLAGS ? `--v8-flags=${V8_FLAGS[name]}` : "";
  return `#!/bin/sh
self=$0
while [ -L "$self" ]; do
  link=$(readlink "$self")
  case $link in /*) self=$link ;; *) self=$(dirname "$self")/$link ;; esac
done
case $self in */*) lib=\${self%/*}/../lib ;; *) lib=../lib ;; esac
case "$* " in *.rpm\\ *) tuning= ;; *) tuning=${tuning} ;; esac
DENO_NO_UPDATE_CHECK=1 exec "$lib/deno" run -A --no-config --no-lock --no-npm $tuning "$lib/${name}.js" "$@"
`;
}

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
  const cli = new URL("../cli/", import.meta.url);
  const path = join(folder, `${name}.ts`);
  await Deno.writeTextFile(
    path,
    name === "rpmkit" ? `import "${cli}main.ts";` : `import { command } from "${cli}${name}.ts";
import { runCommand } from "${cli}framework/mod.ts";
Deno.exit(await runCommand(command, Deno.args));`,
  );
  return path;
}

const args = await parseArguments(Deno.args, [{ long: "out", value: "DIR", help: "The folder" }]);
const out = resolve(root, args.value("out") ?? "dist");
const whole = args.operands.length === 0;
const [bin, lib] = [join(out, "bin"), join(out, "lib")];
for (const folder of [bin, lib]) {
  await Deno.mkdir(folder, { recursive: true });
  if (whole) await Deno.remove(folder, { recursive: true }).then(() => Deno.mkdir(folder));
}
await Deno.remove(join(lib, "deno")).catch(() => {});
await Deno.symlink(Deno.execPath(), join(lib, "deno"));

const entries = await Deno.makeTempDir();
try {
  for (const name of whole ? [...Object.keys(commands), "rpmkit"] : args.operands) {
    await bundle(await writeEntry(name, entries), lib);
    await Deno.writeTextFile(join(bin, name), launcher(name), { mode: 0o755 });
  }
  await deferRequire(lib);
} finally {
  await Deno.remove(entries, { recursive: true });
}
