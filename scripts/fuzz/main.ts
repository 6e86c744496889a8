/**
 * Feeds the parsers generated input, and prints each kind of fault once. Exits 1 if there is any.
 *
 * usage: deno task fuzz [--seed N] [--rounds N] [TARGET...]
 */
import { parseArgs } from "node:util";
import { type Fault, fuzz, loadTargets } from "./fuzz.ts";

/** The shortest input for each place that threw. */
function distinct(faults: Fault[]): Fault[] {
  const longestFirst = faults.toSorted((a, b) => b.input.length - a.input.length);
  const place = ({ error }: Fault) => /^\s+at .*file:.*/m.exec((error as Error).stack ?? "")?.[0];
  return [...new Map(longestFirst.map((fault) => [place(fault), fault])).values()];
}

const { values, positionals } = parseArgs({
  options: { seed: { type: "string", default: "1" }, rounds: { type: "string", default: "10000" } },
  allowPositionals: true,
});
const targets = await loadTargets();
const names = positionals.length ? positionals : Object.keys(targets);
const numbers = [values.seed, values.rounds];
if (names.some((name) => !Object.hasOwn(targets, name)) || numbers.some((n) => !/^\d+$/.test(n))) {
  console.error(`usage: fuzz [--seed N] [--rounds N] [${Object.keys(targets).join("|")}]...`);
  Deno.exit(2);
}

for (const name of names) {
  const start = performance.now();
  const { accepted, refused, faults } = await fuzz(targets[name], +values.seed, +values.rounds);
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  console.log(
    `${name}: ${accepted} accepted, ${refused} refused, ${faults.length} faults, ${seconds} s`,
  );
  for (const { seed, input, error } of distinct(faults)) {
    const trace = String((error as Error).stack ?? error).split("\n").slice(0, 6);
    console.log(`  --seed ${seed} --rounds 1 ${name}: ${JSON.stringify(input).slice(0, 500)}`);
    for (const line of trace) console.log(`    ${line.slice(0, 200)}`);
    Deno.exitCode = 1;
  }
}
