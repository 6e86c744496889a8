import assert from "node:assert/strict";
import { parseDependencies, rangesOverlap, satisfies } from "../../lib/requirement/mod.ts";
import { needs, PYTHON, runProgram, seededRandom, tempDir } from "../support/mod.ts";

const PACKAGES = ["a = 1, x", "a = 3, b = 2-1", "c, x"];
const providers = PACKAGES.map((text) => parseDependencies(text));
const plain = (name: string) => ({ name, flags: 0, version: "" });

Deno.test("each operator, from a list and from an index", () => {
  const index = (name: string) => providers.filter((list) => list.some((p) => p.name === name));
  const met = ["(a and c)", "(z or c)", "(z if y)", "(z if y else a)", "(x without a)"];
  const unmet = ["(a with c)", "(a > 1 with a < 3)", "(z if a)", "(a unless c)", "(c without x)"];
  for (const text of [...met, ...unmet]) {
    assert.equal(satisfies(plain(text), providers), met.includes(text), text);
    assert.equal(satisfies(plain(text), index), met.includes(text), text);
  }
});

Deno.test("ranges overlap where rpm says so", needs("python:rpm"), async () => {
  const versions = ["1", "0:1", "1:1", "1-1", "1-2", "1-", "1~a", "1^a", "2", "1:0-1"];
  const ranges = [
    plain("a"),
    ...versions.flatMap((version) =>
      [2, 4, 8, 10, 12].map((flags) => ({ name: "a", flags, version }))
    ),
  ];
  const script = `import json, rpm, sys
all = [rpm.ds((d["name"], d["flags"], d["version"]), "provides") for d in json.load(sys.stdin)]
print(json.dumps([[bool(a.Compare(b)) for b in all] for a in all]))`;
  const result = await runProgram(PYTHON, ["-c", script], { stdin: JSON.stringify(ranges) });
  assert.equal(result.code, 0, result.stderr);
  const expected = JSON.parse(result.stdout);
  assert.deepEqual(
    ranges.flatMap((a, i) =>
      ranges.filter((b, j) => rangesOverlap(a, b) !== expected[i][j]).map((b) => [a, b])
    ),
    [],
  );
});

function randomDependencies(kind: "requires" | "conflicts") {
  const { pick, int } = seededRandom(6);
  const leaves = ["a", "a > 1", "a < 3", "a = 2", "b = 2", "b > 2", "c > 9", "x", "y", "z"];
  const term = (depth: number): string => {
    if (depth === 0 || int(4) === 0) return pick(leaves);
    const forms = ["and", "or", "or or", "if", "if else", "unless", "unless else", "with"];
    const rest = pick([...forms, "with with", "without"]).split(" ");
    return `(${term(depth - 1)}${rest.map((word) => ` ${word} ${term(depth - 1)}`).join("")})`;
  };
  const found = new Set<string>();
  while (found.size < 400) {
    try {
      found.add(parseDependencies(term(1 + int(3)), { kind })[0].name);
    } catch {
      // Many random nestings are illegal.
    }
  }
  return [...found];
}

for (const kind of ["requires", "conflicts"] as const) {
  Deno.test(`random rich ${kind} agree with rpm`, needs("rpm", "rpmbuild"), async () => {
    const texts = randomDependencies(kind);
    using dir = tempDir({
      "t.spec": "Name: t\nVersion: 1\nRelease: 1\nSummary: t\nLicense: MIT\nBuildArch: noarch\n" +
        texts.map((text) => `${kind}: ${text}\n`).join("") + "%description\n%files\n" +
        PACKAGES.map((list, i) =>
          `%package ${i}p\nSummary: p\nProvides: ${list}\n%description ${i}p\n%files ${i}p\n`
        ).join(""),
    });
    const script = `rpmbuild -bb --quiet -D "_topdir $PWD" --dbpath "$PWD/db" t.spec &&
      rpm -i --test --dbpath "$PWD/db" RPMS/noarch/*.rpm`;
    const { stderr } = await runProgram("sh", ["-c", script], { cwd: dir.path });
    const failed = new Set(stderr.match(/(?<=^\t).*(?= (is needed by|conflicts with) t-1)/gm));
    assert.ok(failed.size > 50, stderr);
    const wrong = texts.filter((text) =>
      satisfies(plain(text), providers) !== (failed.has(text) === (kind === "conflicts"))
    );
    assert.deepEqual(wrong.sort((a, b) => a.length - b.length), []);
  });
}
