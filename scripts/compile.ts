/**
 * Makes one `rpmkit` binary for each target, as `dist/compiled/TARGET/rpmkit`, with the libraries'
 * licences beside it. The input is a bundle, so that no `node_modules` goes in; it stays in `input/`.
 *
 * usage: deno task compile [--out DIR] [TARGET...|all]
 */
import { join, resolve } from "@std/path";
import { runCommand } from "../cli/framework/mod.ts";
import { UsageError } from "../lib/base/mod.ts";
import { bundleCommands, root } from "./package/bundle_commands.ts";
import { RUN_FLAGS } from "./package/launcher.ts";
import { notices } from "./package/notices.ts";

const TARGETS = [
  "x86_64-unknown-linux-gnu",
  "aarch64-unknown-linux-gnu",
  "x86_64-apple-darwin",
  "aarch64-apple-darwin",
];

/** Compiles the bundle in `input`. Deno says what goes wrong, such as a failed download. */
async function compile(input: string, target: string, output: string): Promise<boolean> {
  const args = ["compile", ...RUN_FLAGS, "--no-check", "--target", target, "--output", output];
  const deno = new Deno.Command(Deno.execPath(), { args: [...args, "rpmkit.js"], cwd: input });
  return (await deno.spawn().status).success;
}

Deno.exit(
  await runCommand({
    name: "compile",
    summary: "Make one rpmkit binary with everything inside",
    usage: ["[--out DIR] [TARGET...|all]"],
    options: [{ long: "out", value: "DIR", help: "Write here, not in dist/compiled" }],
    examples: [],
    async run(args, io) {
      const asked = args.operands.length ? args.operands : [Deno.build.target];
      const targets = asked.includes("all") ? TARGETS : asked;
      const unknown = targets.find((target) => !TARGETS.includes(target));
      if (unknown) throw new UsageError(`Unknown target ${unknown}. Use ${TARGETS.join(", ")}`);

      const out = resolve(root, args.value("out") ?? "dist/compiled");
      const input = join(out, "input");
      await bundleCommands(["rpmkit"], input);
      for (const target of targets) {
        const binary = join(out, target, "rpmkit");
        await Deno.mkdir(join(out, target), { recursive: true });
        if (!await compile(input, target, binary)) return 1;
        await Deno.writeTextFile(join(out, target, "NOTICES"), notices(root));
        io.out(`${binary}\n`);
      }
    },
  }, Deno.args),
);
