import type { Benchmark } from "./benchmark.ts";

/** Writes a program that does nothing, and gives the command that starts it as a launcher would. */
export async function emptyDeno(dir: string): Promise<string[]> {
  const script = `${dir}/empty.js`;
  await Deno.writeTextFile(script, "");
  return [Deno.execPath(), "run", "-A", "--no-config", "--no-lock", "--no-npm", script];
}

/** What a command costs before it does any work. */
export const benchmark: Benchmark = {
  commands: ["qf"],
  needs: [],
  async run({ dir, bin, measure }) {
    const { deno, qf } = await measure(
      { deno: await emptyDeno(dir), qf: [bin("qf"), "--version"] },
      { rounds: 21 },
    );
    return [{ label: "qf --version / an empty Deno program", value: qf.seconds / deno.seconds }];
  },
};
