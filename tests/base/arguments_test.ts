import assert from "node:assert/strict";
import { parseArguments } from "../../cli/framework/mod.ts";

const options = [
  { long: "query", short: "q", help: "" },
  { long: "define", short: "D", value: "MACRO", help: "" },
  { long: "queryformat", aliases: ["qf"], value: "FORMAT", help: "" },
  { long: "colour", value: "WHEN", optional: true, choices: ["always"], help: "" },
];

Deno.test("clusters, attached values, aliases and -- keep their order", async () => {
  const argv = ["-qDa 1", "1.10", "--qf=-x", "--colour", "-", "-D", "-q", "--", "--qf"];
  const args = await parseArguments(argv, options);
  assert.deepEqual(args.given.map(({ name, value }) => `${name}=${value}`), [
    "query=",
    "define=a 1",
    "queryformat=-x",
    "colour=",
    "define=-q",
  ]);
  assert.deepEqual(args.operands, ["1.10", "-", "--qf"]);
});

Deno.test("a bad option is a usage error with the remedy", async () => {
  await assert.rejects(parseArguments(["--defnie"], options), /nearest is --define/);
  await assert.rejects(parseArguments(["-D"], options), /needs a value/);
  await assert.rejects(parseArguments(["--query=1"], options), /takes no value/);
  await assert.rejects(parseArguments(["--colour=x"], options), /Use always/);
});
