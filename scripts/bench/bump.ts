import type { Benchmark } from "./benchmark.ts";
import { emptyDeno } from "./start.ts";

const SPEC = new URL("../../fixtures/hello.spec", import.meta.url);

/** One bump in place, from the start of the process to its end. */
export const benchmark: Benchmark = {
  commands: ["bumpspec"],
  needs: [],
  async run({ dir, bin, measure }) {
    const spec = `${dir}/hello.spec`;
    const { deno, bump } = await measure({
      deno: await emptyDeno(dir),
      bump: [bin("bumpspec"), "-u", "Packager <packager@example.org>", "-c", "Rebuilt", spec],
    }, { rounds: 41, before: () => Deno.copyFile(SPEC, spec) });
    const value = (bump.seconds - deno.seconds) * 1000;
    return [{ label: "bumpspec, over an empty Deno program", value, unit: "ms", atMost: 35 }];
  },
};
