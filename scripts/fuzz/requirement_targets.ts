import assert from "node:assert/strict";
import {
  compareEvr,
  evaluateMarker,
  formatDependency,
  formatPythonRequirement,
  markerEnvironment,
  parseDependencies,
  parsePythonRequirement,
  pythonRequirementToRpm,
  satisfies,
  specifiersContain,
} from "../../lib/requirement/mod.ts";
import { type Corpus, words } from "./mutate.ts";
import { mustAccept, type Target, textTarget } from "./target.ts";

const DEPENDENCIES: Corpus = {
  samples: [
    "a, b >= 1:2.0~rc1-3 /bin/sh perl(A::B) = 1^2",
    "(a and (b < 2 or c) and (d if e else f))",
    "((a >= 1 with a < 2) or (b without c(x) = 1) or (d unless e))",
  ],
  words: words("( ) , ␣and␣ ␣or␣ ␣if␣ ␣else␣ with without unless ␣<␣ ␣=␣ => == ~ ^ : - . /"),
};

const REQUIREMENTS: Corpus = {
  samples: [
    "A_b[c,d] >= 1.0rc1, != 1.5.*, < 2!3.post1.dev2",
    "a (~= 1.4.2, == 1.4+local.1) ; python_version >= '3.8' and (os_name != \"nt\" or extra == 'x')",
    "a @ https://example.org/a.zip ; 'linux' in sys_platform and platform_release not in '1'",
    "a === 1.0 ; python_full_version ~= '3.9.0'",
  ],
  words: words("( ) [ ] , ; @ .* . ! + === == ~= < > ␣and␣ ␣or␣ not in extra v rc post dev"),
};

function checkDependencies(text: string): void {
  const list = parseDependencies(text);
  const printed = list.map(formatDependency).join(", ");
  assert.deepEqual(mustAccept(() => parseDependencies(printed)), list);
  for (const dependency of list.slice(0, 20)) {
    mustAccept(() => satisfies(dependency, [[{ name: "a", flags: 8, version: "1" }]]));
    assert.equal(compareEvr(dependency.version, "1-2") + compareEvr("1-2", dependency.version), 0);
  }
}

function checkRequirement(text: string): void {
  const requirement = parsePythonRequirement(text);
  const printed = formatPythonRequirement(requirement);
  assert.equal(formatPythonRequirement(mustAccept(() => parsePythonRequirement(printed))), printed);
  for (const line of pythonRequirementToRpm(requirement)) mustAccept(() => parseDependencies(line));
  specifiersContain(requirement.specifiers, "1.4.2");
  evaluateMarker(requirement.marker, markerEnvironment({ pythonVersion: "3.13" }), ["x"]);
}

/** The targets for RPM's dependencies and Python's requirements. */
export function requirementTargets(): Record<string, Target> {
  return {
    dependency: textTarget(DEPENDENCIES, checkDependencies),
    requirement: textTarget(REQUIREMENTS, checkRequirement),
  };
}
