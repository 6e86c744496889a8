import assert from "node:assert/strict";
import { RpmkitError } from "../../lib/base/mod.ts";
import { fuzz, loadTargets } from "../../scripts/fuzz/fuzz.ts";
import { mustAccept } from "../../scripts/fuzz/target.ts";

const ROUNDS = 2000;
const targets = await loadTargets();

for (const [name, target] of Object.entries(targets)) {
  Deno.test(`fuzzing finds no fault: ${name}`, async () => {
    const { accepted, refused, faults } = await fuzz(target, 1, ROUNDS);
    assert.deepEqual(faults.map(({ seed, error }) => `seed ${seed}: ${error}`), []);
    assert.ok(accepted > ROUNDS / 20 && refused > 0, `${accepted} accepted, ${refused} refused`);
  });
}

Deno.test("a crash or a broken round trip is a fault, and its seed repeats it", async () => {
  const refuse = (message) => {
    throw new RpmkitError(message);
  };
  for (
    const fail of [
      () => null.field,
      () => mustAccept(() => refuse("bad")),
      () => refuse("Lua failed: memory access out of bounds"),
    ]
  ) {
    const target = (random) => ({ input: `${random.next()}`, check: fail });
    const { faults } = await fuzz(target, 1, 5);
    assert.equal(faults.length, 5);
    assert.equal((await fuzz(target, faults[3].seed, 1)).faults[0].input, faults[3].input);
  }
});
