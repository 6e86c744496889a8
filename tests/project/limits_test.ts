import assert from "node:assert/strict";
import { tempDir } from "../support/mod.ts";
import { httpServer } from "../support/servers.ts";
import { CASES } from "./limits_cases.ts";
import { CAPS, runCapped, specWith } from "./limits_support.ts";
import { filesUnder, readProjectFile } from "./tree.ts";

function assertRefused({ code, stderr }: { code: number; stderr: string }, refusal: RegExp) {
  const shown = `exit ${code}: ${stderr.slice(0, 600)}`;
  assert.ok(code === 1 || code === 2, shown);
  assert.ok(refusal.test(stderr), shown);
  assert.ok(!/^\s+at |Uncaught|RangeError|internal error/im.test(stderr), shown);
}

for (const [limit, refusal, prepare] of CASES) {
  Deno.test(`an input past ${limit} is refused`, CAPS, async () => {
    using dir = tempDir();
    const options = { cwd: dir.path, env: { HOME: dir.path } };
    assertRefused(await runCapped(prepare(dir), options), refusal);
  });
}

Deno.test("a server past MAX_REDIRECTS is refused", CAPS, async () => {
  await using web = await httpServer({
    "/a.tar": (_, response) => response.writeHead(302, { location: "/a.tar" }).end(),
  });
  using dir = tempDir({ "a.spec": specWith(`Source0: ${web.url}/a.tar`) });
  const result = await runCapped(["getsources", "-g", "a.spec"], { cwd: dir.path });
  assertRefused(result, /More than 20 redirects/);
  assert.equal(web.requests.length, 21);
});

Deno.test("the page of limits names constants that exist, and says which are tested here", () => {
  const source = ["lib", "cli"].flatMap((folder) => filesUnder(folder, ".ts")).map(readProjectFile);
  const rows = [...readProjectFile("docs/limits.md").matchAll(/^\|.*`(\w+)`( †)? *\|$/gm)];
  for (const [, name] of rows) {
    assert.ok(source.some((text) => text.includes(`const ${name} =`)), name);
  }
  assert.deepEqual(
    new Set(rows.filter((row) => !row[2]).map((row) => row[1])),
    new Set([...CASES.map(([limit]) => limit.split(" ")[0]), "MAX_REDIRECTS"]),
  );
});
