import assert from "node:assert/strict";
import { computeShell, runShell } from "../../lib/macro/shell/mod.ts";
import { needs, seededRandom } from "../support/mod.ts";

const IDIOMS = [
  ["c=0123456789; echo ${c:0:7} ${c: -2}", "0123456 89\n"],
  ["v=1.2~rc; echo ${v/[~]/.} ${v%.*} ${v^^} ${#v}", "1.2.rc 1 1.2~RC 6\n"],
  ["v=1.2; a=(${v//./ }); echo $(((${a[1]} + 010) * 2))", "20\n"],
  ["echo 1.2.3 | cut -d. -f1-2 | tr . _", "1_2\n"],
  ["echo 1.2.3 | awk -F. '{print $1\".\"$2+1, $NF}'", "1.3 3\n"],
  ["/usr/bin/sed -E 's/a|ab/x/' <<< abc", "xc\n"],
  ["LANG=C printf '%.4f %06.2f %.0f' 1.62 3 7", "1.6200 003.00 7"],
  ["printf '%02d' `seq 3`", "010203"],
  ["if [ a = b ]; then echo 1; elif [[ ab == a* ]]; then echo 2; fi", "2\n"],
  ["for i in a b; do case $i in a) echo 1;; *) echo 2;; esac; done", "1\n2\n"],
  ["echo rc | grep -qE 'a|b'; echo $?", "1\n"],
  ["date -u -d 20240229 +%F:%s", "2024-02-29:1709164800\n"],
  ["expr 1 + 2 \\* 3; basename /a/b.c .c; dirname /a/b", "7\nb\n/a\n"],
];

Deno.test("shell idioms are computed", () => {
  for (const [command, output] of IDIOMS) assert.equal(computeShell(command), output, command);
  assert.equal(computeShell("v=1~2; echo ${v//~/.}", { HOME: "/home/packager" }), "1~2\n");
  assert.equal(computeShell("echo $USER", { USER: "packager" }), "packager\n");
});

Deno.test("uncertain or unbounded commands have no answer", () => {
  for (
    const command of [
      "printf %.1f 0.25",
      "echo *",
      "echo ~",
      "echo {a,b}",
      "echo ${X:-a}",
      "date +%s",
      "[ -d /usr ]",
      "cat",
      "echo 'a",
      "echo a > b",
      "IFS=.; echo a",
      "echo $((1/0))",
      "echo é",
      "seq 999999999",
      "( ".repeat(20000),
      "a=x; for i in $(seq 99); do a=$a$a; done",
      `echo ${"a".repeat(60)} | sed -E 's/(a+)+b//'`,
    ]
  ) assert.equal(computeShell(command), undefined, command.slice(0, 60));
});

Deno.test("generated commands agree with bash", needs("bash", "sed", "awk"), () => {
  const random = seededRandom(1);
  const pick = (words) => words[Math.floor(random.next() * words.length)];
  const some = (words) =>
    Array.from({ length: pick([1, 2, 3, 4]) }, () => pick(words.split(" "))).join("");
  const regex = () =>
    some("a b . .* \\. [0-9] [^.]* * ^ $ + ? \\+ (a|ab) (.*) \\(.*\\) \\([a-z]*\\) [.-] {2}");
  const glob = () => some("* ? . a [0-9] \\. '*' - [!a] ~");
  const forms = [
    () => `echo "\${v//${glob()}/${pick(["", "\\.", '"y z"', "$v"])}}"`,
    () => `awk -F. '{printf "${some("%d %02d- %s. %3s")}", $1, $2+1, $NF, NF}' <<< $v`,
    () => `echo "\${v${pick(["#", "##", "%", "%%"])}${glob()}}"`,
    () =>
      `echo \${v${pick(["/", "//", "/#", "/%"])}${glob()}/${
        pick(["", "x", "' '", "\\.", '"y z"'])
      }}`,
    () => `echo \${v:${pick([0, 2, 30, " -3"])}:${pick([0, 2, -1])}}`,
    () =>
      `echo ${pick(["", "-n"])} $v | sed ${pick(["", "-r", "-n"])} 's/${regex()}/<${
        pick(["&", "\\1"])
      }>/${pick(["", "g", 2, "p"])}'`,
    () => `grep ${pick(["-o", "-Eo", "-c", "-v"])} '${regex()}' <<< $v; echo $?`,
    () => `cut ${pick(["-c", "-d. -f", "-sd- -f"])}${some("1 2 - , 3")} <<< $v`,
    () => `tr ${pick(["", "-s"])} '${some("a-z . - [ ] [:digit:]")}' '${some("_ A-Z -")}' <<< $v`,
    () => `awk -F. '{print ${some('$1 $2+1 $NF "-" , NF')}}' <<< $v`,
    () => `echo $((${some("1+ 7* 010- 9/ 5% ! - 2< 0|| 1?2:")}3))`,
    () => `printf '${some("%s %03d %-4s %.2s %x \\n %%")}' 12 010 7`,
  ];
  const commands = IDIOMS.map(([command]) => command);
  for (let i = 0; i < 1000; i++) {
    commands.push(`v=${some("1.2 ab a . - 10.3 b~rc")}; ${pick(forms)()}`);
  }
  const known = commands.filter((command) => computeShell(command) !== undefined);
  assert.ok(known.length > 500);
  const real = runShell(known.map((command) => `(${command}); printf '\\0'`).join("\n")).stdout
    .split("\0");
  assert.deepEqual(known.filter((command, i) => computeShell(command) !== real[i]), []);
});
