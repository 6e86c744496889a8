import assert from "node:assert/strict";
import { compareEvr, compareVersions, formatEvr, parseEvr } from "../../lib/requirement/mod.ts";
import { needs, runProgram, seededRandom } from "../support/mod.ts";

const PIECES = "0 1 2 01 00 10 a b B rc . . _ + ~ ^ é 18446744073709551616 18446744073709551617"
  .split(" ");

function labels(seed, count) {
  const { int, pick } = seededRandom(seed);
  const part = () => Array.from({ length: 1 + int(3) }, () => pick(PIECES)).join("");
  return Array.from(
    { length: count },
    () =>
      pick(["", "", "", "0:", "1:", "01:", ":"]) + pick(["1", "1.", ""]) + part() +
      (int(2) ? `-${part()}` : ""),
  );
}

Deno.test("versions sort by segment", () => {
  const rising = "1~~ 1~a 1 1^ 1^1 1.B 1.a 1.0 1.2 1.10 9007199254740992 9007199254740993".split(
    " ",
  );
  assert.deepEqual(rising.toReversed().sort(compareVersions), rising);
  assert.equal(compareVersions("a01+.2", "a.1_2."), 0);
});

Deno.test("a label splits at leading digits and the last dash", () => {
  assert.deepEqual(parseEvr("2:1-a-3"), { epoch: "2", version: "1-a", release: "3" });
  assert.deepEqual(parseEvr("a:1"), { version: "a:1" });
  assert.equal(formatEvr(parseEvr("0:1-2")), "0:1-2");
});

Deno.test("EVR comparison is a total order", () => {
  // If every pair agrees with the ranks of one sorting, it is antisymmetric and transitive.
  const sorted = labels(1, 400).sort(compareEvr);
  const ranks = [0];
  for (let i = 1; i < sorted.length; i++) {
    ranks[i] = ranks[i - 1] + Math.abs(compareEvr(sorted[i - 1], sorted[i]));
  }
  assert.ok(ranks.at(-1) > 100 && ranks.at(-1) < 399);
  sorted.forEach((a, i) =>
    sorted.forEach((b, j) =>
      assert.equal(compareEvr(a, b), Math.sign(ranks[i] - ranks[j]), `${a} ${b}`)
    )
  );
});

Deno.test("EVR comparison agrees with rpm", needs("rpm"), async () => {
  const shuffled = labels(2, 1000);
  const pairs = [shuffled, shuffled.toSorted(compareEvr)]
    .flatMap((list) => list.slice(1).map((label, i) => [list[i], label]));
  const code = `for a, b in ("${pairs.flat().join(" ")}"):gmatch("(%S+) (%S+)") do
    print(rpm.vercmp(a, b) .. " ") end`;
  const { stdout, stderr } = await runProgram("rpm", ["--eval", `%{lua:${code}}`]);
  assert.equal(stderr, "");
  const answers = stdout.trim().split(" ").map(Number);
  pairs.forEach(([a, b], i) => assert.equal(compareEvr(a, b), answers[i], `${a} ${b}`));
});
