import assert from "node:assert/strict";
import { join } from "@std/path";
import { fixture, ROOT, runProgram } from "../support/mod.ts";

/** Runs a program that must succeed, and gives what it printed. */
export async function must(...call: Parameters<typeof runProgram>) {
  const { code, stdout, stderr } = await runProgram(...call);
  assert.equal(code, 0, `${call[0]} ${call[1].join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

/** Copies the project's own files, so that no test builds in the checkout. */
export async function copyCheckout(to: string) {
  Deno.mkdirSync(to);
  const names = ["cli", "lib", "scripts", "docs", ".gitignore", "README.md", "LICENSE"];
  const manifests = ["deno.json", "package.json", "package-lock.json"];
  await must("cp", ["-R", ...names, ...manifests, to], { cwd: ROOT });
}

/** Runs npm with the user's registry and cache, which the checkout's own install has filled. */
export function npm(args: string[], cwd: string) {
  const env = Object.fromEntries(
    Object.entries(Deno.env.toObject()).filter(([name]) =>
      !/^(RPMKIT_|INIT_CWD|npm_(?!config_)|npm_config_(\w+_)?prefix)/.test(name)
    ),
  );
  const quiet = ["--prefer-offline", "--no-audit", "--no-fund", "--no-update-notifier"];
  return must("npm", [...args, ...quiet], { cwd, env });
}

/** Checks an installed `rpmkit` with no program at all on PATH: no Node, rpm or Deno. */
export async function checkInstalled(rpmkit: string, cwd: string, PATH = join(cwd, "none")) {
  const options = { cwd, env: { PATH, DENO_DIR: join(cwd, "cache") } };
  const query = ["qf", "--srpm", "--qf", "%{NAME} %{VERSION}\n", fixture("hello.spec")];
  assert.equal(await must(rpmkit, query, options), "hello 1.0\n");
  assert.equal(await must(rpmkit, ["evalspec", "-E", "%{lua: print(6 * 7)}"], options), "42\n");
}
