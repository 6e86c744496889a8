import { loadMacros } from "../../lib/macro/mod.ts";
import { seededRandom } from "../../tests/support/random.ts";
import { headerTargets } from "./header_targets.ts";
import { macroTargets } from "./macro_targets.ts";
import { requirementTargets } from "./requirement_targets.ts";
import { specTarget } from "./spec_target.ts";
import { isRefusal, type Target } from "./target.ts";

/** A round that ended in neither a result nor a refusal. */
export interface Fault {
  /** The seed whose first round this is. */
  seed: number;
  input: string;
  error: unknown;
}

/** How the rounds of one target ended. */
export interface Outcome {
  accepted: number;
  refused: number;
  faults: Fault[];
}

/** Every target, by name. None may run a program. */
export async function loadTargets(): Promise<Record<string, Target>> {
  const macros = await loadMacros({ distro: "fedora-43", target: "x86_64", exec: false, env: {} });
  await macros.loadLua();
  return {
    ...macroTargets(macros),
    spec: specTarget(macros),
    ...headerTargets(),
    ...requirementTargets(),
  };
}

/** Runs one round for each seed from `first` on. */
export async function fuzz(target: Target, first: number, rounds: number): Promise<Outcome> {
  const outcome: Outcome = { accepted: 0, refused: 0, faults: [] };
  for (let seed = first; seed < first + rounds; seed++) {
    const { input, check } = target(seededRandom(seed));
    try {
      await check();
      outcome.accepted++;
    } catch (error) {
      if (isRefusal(error)) outcome.refused++;
      else outcome.faults.push({ seed, input, error });
    }
  }
  return outcome;
}
