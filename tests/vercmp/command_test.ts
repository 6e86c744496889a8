import assert from "node:assert/strict";
import { run } from "../support/mod.ts";

const RANGE = "(a >= 1 with a < 2)";
const CASES: [args: string[], stdin: string | undefined, code: number, stdout: string][] = [
  [["1.0~rc1", "1.0"], undefined, 12, "1.0~rc1 < 1.0\n"],
  [["1:1-1", "2"], undefined, 11, "1:1-1 > 2\n"],
  [[":1-", "0:1"], undefined, 0, "1 == 0:1\n"],
  [["", "1", "", "0", "1", "2"], undefined, 12, "1 < 0:1-2\n"],
  [[], "\n1.10\n\n\n1.9\n\n", 11, "1.10 > 1.9\n"],
  [["1"], undefined, 1, ""],
  [["1:", "1"], undefined, 1, ""],
  [["--sort"], "1.10\r\n\n# note\n1.9\n1.9~a", 0, "1.9~a\n1.9\n1.10\n"],
  [["--sort", "-r"], "b-1-1\n2:a-1-1\na-1:3-1\n", 0, "b-1-1\n2:a-1-1\na-1:3-1\n"],
  [["--sort"], "1\nnot a version\n", 1, ""],
  [
    ["--newest"],
    "x/a-1-1.fc9.i686.rpm\ny/a-1-1.i686.rpm\na-0-1.src.rpm\n",
    0,
    "a-0-1.src.rpm\nx/a-1-1.fc9.i686.rpm\n",
  ],
  [["--satisfies", RANGE, "1.5"], undefined, 0, `${RANGE} is satisfied\n`],
  [["--satisfies", RANGE], "a-0.5-1.noarch\na = 2\n0ad\n", 3, `${RANGE} is not satisfied\n`],
  [["--satisfies", "(a unless b)", "a"], undefined, 0, "(a unless b) is satisfied\n"],
  [["--satisfies", "a > 2024", "2025a"], undefined, 0, "a > 2024 is satisfied\n"],
  [["--satisfies", "a > 1", "1.1-beta"], undefined, 0, "a > 1 is satisfied\n"],
  [["--satisfies", "a", "7zip", "389-ds"], undefined, 3, "a is not satisfied\n"],
  [["--satisfies", "(a or b)", "1"], undefined, 1, ""],
  [["--satisfies", "", "a"], undefined, 2, ""],
];

for (const [args, stdin, code, stdout] of CASES) {
  Deno.test(`vercmp ${args.join(" ")} exits ${code}`, async () => {
    const result = await run("vercmp", args, { stdin });
    assert.deepEqual([result.code, result.stdout], [code, stdout]);
    assert.equal(result.stderr === "", stdout !== "", result.stderr);
  });
}
