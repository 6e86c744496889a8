import assert from "node:assert/strict";
import { optionsOf } from "../../cli/framework/mod.ts";
import { loadSubcommands } from "../../cli/rpmkit/subcommands.ts";
import { needs, run, runProgram, tempDir } from "../support/mod.ts";

/** A command line, and the one word that completes its end. */
const CASES = [
  ["rpmkit bumps", "bumpspec"],
  ["rpmkit qf --buildreq", "--buildrequires"],
  ["bumpspec --rightm", "--rightmost"],
  ["rpmkit link --stand", "--stand-ins"],
  ["rpmkit help verc", "vercmp"],
  ["rpmkit completions z", "zsh"],
  ["buildrpm --format 6", "6"],
];

async function inShell(shell: string, flags: string[], script: string) {
  using dir = tempDir({ _rpmkit: (await run("rpmkit", ["completions", shell])).stdout });
  // fish completes only for programs that exist.
  for (const [line] of CASES) Deno.chmodSync(dir.write(`bin/${line.split(" ")[0]}`, ""), 0o755);
  const env = { HOME: dir.path, PATH: `${dir.join("bin")}:${Deno.env.get("PATH")}`, TERM: "dumb" };
  const result = await runProgram(shell, [...flags, "-c", script], { cwd: dir.path, env });
  assert.equal(result.stderr, "");
  return result.stdout.trimEnd().split("\n");
}

const WORDS = CASES.map(([, word]) => word);

Deno.test("bash completes", needs("bash"), async () => {
  const steps = CASES.map(([line]) =>
    `COMP_WORDS=(${line}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1))
    spec=($(complete -p $COMP_WORDS))
    \${spec[-2]} $COMP_WORDS "\${COMP_WORDS[-1]}" "\${COMP_WORDS[-2]}"; echo "\${COMPREPLY[@]}"`
  );
  assert.deepEqual(await inShell("bash", [], [". ./_rpmkit", ...steps].join("\n")), WORDS);
});

Deno.test("fish completes", needs("fish"), async () => {
  const steps = CASES.map(([line]) => `complete -C '${line}' | cut -f1`);
  assert.deepEqual(await inShell("fish", ["-N"], ["source _rpmkit", ...steps].join("\n")), WORDS);
});

for (const load of ["fpath+=($PWD); compinit -u -D", "compinit -u -D; . ./_rpmkit"]) {
  Deno.test(`zsh completes at a terminal after ${load}`, needs("zsh"), async () => {
    const setup = `autoload compinit; ${load}; bindkey -e
      keep() { print -r -- \${\${(z)BUFFER}[-1]} >>$HOME/words; BUFFER=; }
      zle -N keep; bindkey "^T" keep; print REA""DY`;
    const script = `zmodload zsh/zpty; print -r -- '${setup}' >setup; zpty z zsh -f -i
      zpty -w z '. ./setup'; zpty -r z seen '*READY*'
      ${CASES.map(([line]) => `zpty -w -n z $'${line}\\t\\C-t'`).join("\n")}
      zpty -w z 'print DO""NE'; zpty -r z seen '*DONE*'; zpty -d z; cat words`;
    const words = await inShell("zsh", ["-f"], script);
    assert.deepEqual(words, WORDS);
  });
}

Deno.test("man shows every option and example, with no warning", needs("man"), async () => {
  using dir = tempDir();
  assert.equal((await run("rpmkit", ["manpages", dir.join("man1")])).code, 0);
  const man = async (page: string) => {
    const env = { MANPATH: dir.path, MANWIDTH: "200" };
    const { code, stdout, stderr } = await runProgram("man", ["--warnings=w", page], { env });
    assert.deepEqual([code, stderr], [0, ""]);
    return stdout.replace(/\s+/g, " ");
  };
  const index = await man("rpmkit");
  for (const command of (await loadSubcommands()).values()) {
    const page = command.name.replace(" ", "-");
    assert.ok(index.includes(`${page}(1)`), page);
    const text = await man(page);
    const wanted = optionsOf(command).map(({ long }) => `--${long}`);
    for (const part of [...wanted, ...command.examples.map(({ run }) => run)]) {
      assert.ok(text.includes(part.replace(/\s+/g, " ")), `${page}: ${part}`);
    }
  }
});
