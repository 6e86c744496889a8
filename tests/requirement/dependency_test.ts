import assert from "node:assert/strict";
import {
  formatDependency,
  parseDependencies,
  parseRichDependency,
  rangesOverlap,
  Sense,
} from "../../lib/requirement/mod.ts";
import { needs, runProgram, tempDir } from "../support/mod.ts";

const ACCEPTED = [
  ["requires", "a, b >= 1:2-3 c =< 2,,d == 1", ["a", "b >= 1:2-3", "c <= 2", "d = 1"]],
  ["requires", "a>=1 /bin/x é", ["/bin/x", "a>=1", "é"]],
  ["requires", "(  a  =>  1,  or (perl(B)))c", ["(a >= 1 or (perl(B)))", "c"]],
  ["requires", "(a if (b unless c) else d)", ["(a if (b unless c) else d)"]],
  ["requires", "((a or b) with c with d)", ["((a or b) with c with d)"]],
  ["conflicts", "(a unless b else c)", ["(a unless b else c)"]],
];

const REFUSED = [
  ["requires", "a >=1", /must begin with/],
  ["requires", "(a or %x)", /must begin with/],
  ["requires", "a >", /Version required/],
  ["requires", "/a = 1", /Versioned file name/],
  ["requires", "a = 1..2", /Illegal sequence/],
  ["requires", "a = 1*", /Illegal char '\*'/],
  ["requires", "(a = 1-2-3)", /double separator/],
  ["requires", "a = x:2", /epoch must be/],
  ["requires", "()", /Empty rich/],
  ["requires", "(a or b", /Unterminated/],
  ["requires", "(a or )", /Missing argument/],
  ["requires", "(a && b)", /Unknown rich dependency op/],
  ["requires", "(a or b and c)", /Cannot chain/],
  ["requires", "(a if b if c)", /Can only chain/],
  ["requires", "((a unless b) if c)", /Illegal context for 'unless'/],
  ["requires", "(a or (b if c))", /Illegal context for 'if'/],
  ["requires", "((a and b) with c)", /Illegal ops/],
  ["supplements", "(a if b)", /Illegal context for 'if'/],
  ["provides", "(a)", /No rich/],
  ["obsoletes", "a(b)", /Only package names/],
];

Deno.test("dependencies are normalised, or refused", () => {
  for (const [kind, text, expected] of ACCEPTED) {
    assert.deepEqual(parseDependencies(text, { kind }).map(formatDependency).sort(), expected);
  }
  for (const [kind, text, reason] of REFUSED) {
    assert.throws(() => parseDependencies(text, { kind }), reason, text);
  }
  assert.throws(() => parseDependencies("(".repeat(1e5)), /nests more than/);
  assert.throws(() => parseRichDependency("(a) b"), /Junk/);
});

Deno.test("rpm accepts and refuses the same dependencies", needs("rpmspec"), async () => {
  using dir = tempDir();
  const path = `${dir.path}/a.spec`;
  for (const [kind, text, expected] of [...ACCEPTED, ...REFUSED]) {
    const preamble = "Name: n\nVersion: 1\nRelease: 1\nSummary: s\nLicense: MIT";
    Deno.writeTextFileSync(path, `${preamble}\n${kind}: ${text}\n%description\n`);
    const { code, stdout, stderr } = await runProgram("rpmspec", [
      "-q",
      "--qf",
      `[%{${kind.slice(0, -1)}nevrs}\n]`,
      path,
    ]);
    if (Array.isArray(expected)) assert.deepEqual(stdout.trim().split("\n").sort(), expected);
    else {
      assert.equal(code, 1, text);
      assert.match(stderr, expected);
    }
  }
});

Deno.test("flags are added, and a macro left in a version is a warning", () => {
  const warnings = [];
  const options = { flags: Sense.SCRIPT_PRE, warn: (message) => warnings.push(message) };
  assert.deepEqual(parseDependencies("a < %{v}", options), [
    { name: "a", flags: Sense.SCRIPT_PRE | Sense.LESS, version: "%{v}" },
  ]);
  assert.equal(warnings.length, 1);
});

Deno.test("ranges overlap where some version is in both", () => {
  const cases = {
    "a = 1, b = 1": false,
    "a, a > 9": true,
    "a = 1-2, a = 1": true,
    "a = 1-2, a > 1": false,
    "a = 1, a > 1-2": true,
    "a = 1-2, a >= 1-3": false,
    "a = 1:1, a < 2": false,
    "a > 1, a < 2": true,
    "a < 1, a > 1": false,
  };
  for (const [text, expected] of Object.entries(cases)) {
    const [a, b] = parseDependencies(text);
    assert.deepEqual([rangesOverlap(a, b), rangesOverlap(b, a)], [expected, expected], text);
  }
});
