import assert from "node:assert/strict";
import * as py from "../../lib/requirement/mod.ts";
import { needs, PYTHON, runProgram, seededRandom } from "../support/mod.ts";

const ORACLE = `
import json, sys
from packaging.markers import Marker
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.version import Version
def answer(case):
    try:
        return eval(sys.argv[1], globals(), dict(zip("ab", case)))
    except ValueError:
        return None
json.dump([answer(case) for case in json.load(sys.stdin)], sys.stdout)
`;

/** Checks that `ours` answers as a Python expression of `a` and `b` does, refusals included. */
function agrees(name, expression, ours, generate) {
  Deno.test(`${name} agree with packaging`, needs("python:packaging"), async () => {
    const { pick } = seededRandom(440);
    const cases = Array.from({ length: 3000 }, () => generate((list) => pick(list.split("|"))));
    const result = await runProgram(PYTHON, ["-c", ORACLE, expression], {
      stdin: JSON.stringify(cases),
    });
    assert.equal(result.code, 0, result.stderr);
    const answers = JSON.parse(result.stdout);
    assert.ok(new Set(answers).size > 1);
    const differing = cases.filter((args, i) => {
      try {
        return JSON.stringify(ours(...args)) !== JSON.stringify(answers[i]);
      } catch (error) {
        if (error.name !== "RpmkitError") throw error;
        return answers[i] !== null;
      }
    });
    assert.deepEqual(differing.slice(0, 8), []);
  });
}

const version = (one) =>
  one("||||1!") + one("1|1.0|1.0.0|1.1|1.1.2|1.10|2") + one("|||a1|b0|rc1|rc2") +
  one("|||.post0|.post1") + one("|||.dev0|.dev1");
const withLocal = (one) => version(one) + one("||||+a|+1|+a.2|+a.b");

agrees(
  "version spellings",
  "str(Version(a))",
  (a) => py.formatPythonVersion(py.parsePythonVersion(a)),
  (one) => [
    one("||v|V| |0!|2!") + one("1|01.020|1.|99999999999999999999.1") +
    one("||A|-alpha.|_beta_2|c3|pre|.preview-1|rc|x") + one("||-1|-|r|.REV2|post_3") +
    one("||dev|-dev-4|.") + one("||+A-01_b|+|+a..b| "),
  ],
);

agrees(
  "version orders",
  "(Version(a) > Version(b)) - (Version(a) < Version(b))",
  (a, b) => py.comparePythonVersions(py.parsePythonVersion(a), py.parsePythonVersion(b)),
  (one) => [withLocal(one), withLocal(one)],
);

// Releases of packaging differ on < and > with a suffixed bound, so those bounds are final here.
agrees(
  "specifiers",
  "SpecifierSet(a).contains(b, prereleases=True)",
  (a, b) => py.specifiersContain(py.parseSpecifiers(a), b, { prereleases: true }),
  (one) => {
    const operator = one("==|!=|<=|>=|~=|<|>|===");
    const plain = one("1|1.0|1.1|1.1.2|2") + one("||.*");
    return [
      operator + (operator.length === 1 || one("|y") ? plain : withLocal(one)),
      withLocal(one),
    ];
  },
);

agrees(
  "requirements",
  "(lambda r: [r.name, sorted(r.extras), sorted(map(str, r.specifier)), r.url, bool(r.marker)])(Requirement(a))",
  (a) => {
    const r = py.parsePythonRequirement(py.formatPythonRequirement(py.parsePythonRequirement(a)));
    const clauses = r.specifiers.map((s) => s.operator + s.version).sort();
    return [r.name, r.extras.sort(), clauses, r.url ?? null, !!r.marker];
  },
  (one) => [
    one("a|A.b-c|a_1|9|-a|a-|") + one("|||[]| [ x , Y ]|[x,]|[x y]|[x") +
    one("||>=1| (>1, <2)|== 1.*|=>1|~=1|>1.*|(>1|>1 <2| 1|@https://example.org/a;b | @ ") +
    one("|||;os_name=='a'| ; ('a' not in sys.platform)|;|;os=='a'|;os_name|;os_name=='a"),
  ],
);

const env = py.markerEnvironment({ pythonVersion: "3.11.2", target: "s390x" });
agrees(
  "markers",
  "Marker(a).evaluate(b)",
  (a) => py.evaluateMarker(py.parseMarker(a), env, ["a-b"]),
  (one) => {
    const term = () =>
      one([
        `python_${one("|full_")}version ${one("<|<=|==|!=|>|>=|~=|in|not in")} '${
          one("3.9|3.11|3.11.2|3.12.0a1")
        }'`,
        `'${one("3.9|3.11|4")}' ${one("<|>=|==")} python_version`,
        `python_version ${one("==|!=")} '3.*'`,
        `${one("sys_platform|os.name|platform_machine|extra")} ${one("==|!=|in")} "${
          one("linux|posix|s390x|A_b")
        }"`,
      ].join("|"));
    const join = () => one(" and | or ");
    return [term() + join() + term() + join() + `(${term()}${join()}${term()})`, {
      ...env,
      extra: "a-b",
    }];
  },
);
