/** The rules that every command keeps, tried on each by its row in rules_table.ts. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { parse as parseYaml } from "@std/yaml";
import { commands } from "../../cli/commands.ts";
import { optionsOf } from "../../cli/framework/mod.ts";
import { needs } from "../support/mod.ts";
import { call, type CallOptions, startingFiles } from "./rules_folder.ts";
import { type Row, rows } from "./rules_table.ts";

const ESCAPE = "\x1b";
const COLOUR = new RegExp(`${ESCAPE}\\[[\\d;]*m`);
/** The reader is gone before the command starts, so that its first write fails. */
const CLOSED_PIPE = 'mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; exec "$@" >&4';
const TERMINAL = 'script -qec "$LINE" /dev/null';

async function works(name: string, args: string[], options?: CallOptions) {
  const result = await call(name, args, options);
  assert.equal(result.code, 0, `${name} ${args.join(" ")}\n${result.stderr}`);
  return result;
}

function subjectOf(name: string, row: Row) {
  const files = typeof row.inputs === "string" ? [] : row.inputs;
  const operands = row.operands ?? files.slice(0, 1);
  const usual = [...row.args, ...operands];
  let result: ReturnType<typeof works> | undefined;
  return { ...row, name, files, operands, usual, plain: () => result ??= works(name, usual) };
}

type Subject = ReturnType<typeof subjectOf>;

const reason = (value: unknown) => typeof value === "string" ? value : undefined;
const optionsFor = async (name: string) => optionsOf((await commands[name]()).command);
/** addsign prints nothing unless asked. */
const telling = ({ args, prints }: Subject) => prints.test("") ? [...args, "--json"] : args;

const RULES: {
  rule: string;
  exempt?(row: Row): string | undefined;
  needs?: string[];
  check(it: Subject): Promise<void>;
}[] = [{
  rule: "prints its data alone on standard output, with no colour in a pipe",
  async check({ name, plain, prints, coloured }) {
    const results = [await plain(), ...coloured ? [await works(name, coloured)] : []];
    assert.match(results[0].stdout, prints);
    for (const { stdout, stderr } of results) {
      assert.doesNotMatch(stdout, new RegExp(`^${name}: `, "m"));
      assert.ok(!(stdout + stderr).includes(ESCAPE));
    }
  },
}, {
  rule: "takes clusters",
  exempt: (row) => reason(row.cluster),
  async check({ name, cluster: [first, ...rest] }) {
    const options = await optionsFor(name);
    const apart = [];
    for (let at = 1; at < first.length; at++) {
      apart.push(`-${first[at]}`);
      if (!options.find(({ short }) => short === first[at])!.value) continue;
      apart.push(first.slice(at + 1));
      break;
    }
    assert.ok(apart.length > 1);
    const { stdout } = await works(name, [first, ...rest]);
    assert.notEqual(stdout, "");
    assert.equal(stdout, (await works(name, [...apart, ...rest])).stdout);
  },
}, {
  rule: "takes --flag=value",
  exempt: (row) => reason(row.valued),
  async check({ name, usual, valued: [flag, value] }) {
    const { stdout } = await works(name, [...usual, `${flag}=${value}`]);
    assert.equal(stdout, (await works(name, [flag, value, ...usual])).stdout);
  },
}, {
  rule: "takes all after -- as operands",
  async check({ name, args, operands, files, plain, prints }) {
    if (files.length === 0) {
      const { stdout } = await works(name, [...args, "--", ...operands]);
      return assert.equal(stdout, (await plain()).stdout);
    }
    const { stdout } = await works(name, [...args, "--", `--${files[0]}`], {
      before: (dir) => Deno.renameSync(dir.join(files[0]), dir.join(`--${files[0]}`)),
    });
    assert.match(stdout, prints);
  },
}, {
  rule: "names the nearest flag to an unknown one, and exits 2",
  async check({ name, usual }) {
    const [{ long }] = await optionsFor(name);
    const { code, stdout, stderr } = await call(name, [...usual, `--${long}q`]);
    assert.deepEqual([code, stdout], [2, ""]);
    assert.ok(stderr.startsWith(`${name}: Unknown option --${long}q. The nearest is --${long}\n`));
  },
}, {
  rule: "exits 2 without an input",
  exempt: (row) => reason(row.inputs) ?? row.noInputNeeded,
  async check({ name, args }) {
    const { code, stdout, stderr } = await call(name, args);
    assert.deepEqual([code, stdout], [2, ""]);
    assert.ok(stderr.includes(`${name} --help`));
  },
}, {
  rule: "shows each option once, and examples, in --help",
  async check({ name }) {
    const { stdout, stderr } = await works(name, ["--help"]);
    assert.equal(stderr, "");
    assert.match(stdout, new RegExp(`^Examples:\n  # .+\n  .*${name}`, "m"));
    const flags = (await optionsFor(name)).flatMap(({ long, short, aliases = [] }) => [
      ...short ? [`-${short}`] : [],
      ...[long, ...aliases].map((word) => `--${word}`),
    ]);
    assert.deepEqual(flags, [...new Set(flags)]);
    assert.deepEqual(flags.filter((flag) => !stdout.includes(flag)), []);
  },
}, {
  rule: "reads - and piped input",
  exempt: (row) => reason(row.inputs) ?? row.noStdin,
  async check({ name, args, files: [stdin], prints }) {
    // Whatever edits a file prints that file when it is piped in, unasked.
    const filter = args.filter((word) => word !== "--stdout");
    for (const dash of [["-"], []]) {
      const { stdout } = await works(name, [...filter, ...dash], { stdin });
      assert.match(stdout, prints.test("") ? /alpha-1-1/ : prints);
    }
  },
}, {
  rule: "ends quietly on a closed pipe",
  async check(it) {
    const args = [...telling(it), ...it.operands];
    const { stderr } = await works(it.name, args, { shell: CLOSED_PIPE });
    assert.doesNotMatch(stderr, /pipe|cannot write/i);
  },
}, {
  rule: "gives the same data as --json and --yaml",
  exempt: (row) => row.noJson,
  async check({ name, usual }) {
    const json = JSON.parse((await works(name, ["--json", ...usual])).stdout);
    assert.ok(Object.keys(json).length > 0);
    assert.deepEqual(parseYaml((await works(name, ["--yaml", ...usual])).stdout), json);
  },
}, {
  rule: "prints many inputs in the order given",
  exempt: (row) => reason(row.inputs),
  async check(it) {
    const { stdout } = await works(it.name, [...telling(it), ...it.files.toReversed()]);
    assert.deepEqual([...new Set(stdout.match(/alpha|beta/g))], ["beta", "alpha"]);
  },
}, {
  rule: "names each bad input, goes on, and exits 1",
  exempt: (row) => reason(row.inputs) ?? row.noCarryingOn,
  async check(it) {
    const inputs = [it.files[0], "./bad", "./absent", it.files[1]];
    const { code, stdout, stderr } = await call(it.name, [...telling(it), ...inputs]);
    assert.equal(code, 1);
    assert.deepEqual([...new Set(stdout.match(/alpha|beta/g))], ["alpha", "beta"]);
    assert.match(stderr, new RegExp(`^${it.name}: .*absent`, "m"));
    // A spec's faults are lintspec's data.
    assert.match(it.name === "lintspec" ? stdout : stderr, /\bbad\b/);
  },
}, {
  rule: "names a missing input, and exits 1",
  exempt: (row) => reason(row.inputs),
  async check({ name, args }) {
    const { code, stderr } = await call(name, [...args, "./absent"]);
    assert.equal(code, 1);
    assert.match(stderr, new RegExp(`^${name}: .*absent`, "m"));
  },
}, {
  rule: "replaces a file atomically, keeping its mode and symlink",
  exempt: (row) => reason(row.replaces),
  async check({ name, replaces }) {
    const { args, file } = replaces as Exclude<Row["replaces"], string>;
    const link = args.includes("link") ? "link" : file;
    const original = Buffer.from((await startingFiles())[file]);
    await works(name, args, {
      before(dir) {
        Deno.renameSync(dir.join(file), dir.join("empty/real"));
        Deno.chmodSync(dir.join("empty/real"), 0o640);
        Deno.symlinkSync("empty/real", dir.join(link));
        // A write in place would show through this second name.
        Deno.linkSync(dir.join("empty/real"), dir.join("old"));
      },
      after(dir) {
        assert.equal(Deno.readLinkSync(dir.join(link)), "empty/real");
        assert.equal(Deno.statSync(dir.join(link)).mode! & 0o7777, 0o640);
        assert.ok(!original.equals(Deno.readFileSync(dir.join(link))));
        assert.ok(original.equals(Deno.readFileSync(dir.join("old"))));
        assert.deepEqual([...Deno.readDirSync(dir.join("empty"))].map((it) => it.name), ["real"]);
      },
    });
  },
}, {
  rule: "honours NO_COLOR on a terminal",
  needs: ["script"],
  async check({ name, usual, coloured }) {
    if (coloured) assert.match((await works(name, coloured, { shell: TERMINAL })).stdout, COLOUR);
    const { stdout } = await works(name, coloured ?? usual, { shell: `NO_COLOR=1 ${TERMINAL}` });
    assert.doesNotMatch(stdout, COLOUR);
  },
}];

Deno.test("every command has a row in the table of rules", () => {
  assert.deepEqual(Object.keys(rows).sort(), Object.keys(commands).sort());
});

for (const [name, row] of Object.entries(rows)) {
  Deno.test(`${name} keeps the rules for every command`, async () => {
    const subject = subjectOf(name, row);
    const rules = RULES.filter((it) => !it.exempt?.(row) && !needs(...it.needs ?? []).ignore);
    const broken = await Promise.all(
      rules.map(({ rule, check }) => check(subject).then(() => [], (e) => `${rule}: ${e.message}`)),
    );
    assert.ok(broken.flat().length === 0, broken.flat().join("\n\n"));
  });
}

Deno.test("an answer in the exit status outlasts a closed pipe", async () => {
  assert.equal((await call("vercmp", ["1", "2"], { shell: CLOSED_PIPE })).code, 12);
});

Deno.test("every reader of packages takes a manifest", async () => {
  for (const name of ["verifyrpm", "installrpm", "checksig", "unpackrpm", "qf"]) {
    const { stdout } = await works(name, [...rows[name].args, "./list"], {
      before: (dir) => dir.write("list", "beta.rpm\nalpha.rpm\n"),
    });
    assert.deepEqual(stdout.match(/alpha|beta/g), ["beta", "alpha"], name);
  }
  const { stdout } = await works("unpackrpm", ["--cpio", "list"], {
    before: (dir) => dir.write("list", "beta.rpm\nalpha.rpm\n"),
  });
  assert.deepEqual(stdout.match(/opt\/[a-z]+|TRAILER/g), ["opt/beta", "opt/alpha", "TRAILER"]);
});

Deno.test("--dry-run changes nothing, under that one name", async () => {
  const original = (await startingFiles())["alpha.spec"];
  for (const name of ["bumpspec", "editspec", "lintspec", "installrpm", "setuptree"]) {
    const args = rows[name].args.filter((word) => word !== "--stdout");
    const { stdout } = await works(name, [
      "--dry-run",
      ...args,
      ...subjectOf(name, rows[name]).operands,
    ], {
      after(dir) {
        assert.equal(dir.read("alpha.spec"), original);
        for (const made of ["root", "rpmbuild"]) assert.throws(() => Deno.statSync(dir.join(made)));
      },
    });
    assert.notEqual(stdout, "", name);
  }
});

Deno.test("editspec warns where it replaces %autorelease, and only there", async () => {
  const warned = async (...args: string[]) => (await works("editspec", args)).stderr;
  assert.match(await warned("--set", "Release=5", "auto.spec"), /warning: .*%autorelease/);
  assert.equal(await warned("--set", "Release=%autorelease -b 5", "auto.spec"), "");
  assert.equal(await warned("--set", "Release=5", "alpha.spec"), "");
});

Deno.test("editspec --get and savefiles -o keep the rules too", async () => {
  const { stdout } = await works("editspec", ["--get", "Version", "--json", "alpha.spec"]);
  assert.deepEqual(JSON.parse(stdout), [{ file: "alpha.spec", tag: "Version", values: ["1"] }]);
  const { args, prints } = rows.savefiles;
  assert.match((await works("savefiles", [...args, "-o", "-", "alpha"])).stdout, prints);
});

Deno.test("buildrpm refuses a piped archive, which has no name to be a source by", async () => {
  const { code, stderr } = await call("buildrpm", ["-tb"], { stdin: "bad" });
  assert.equal(code, 2);
  assert.match(stderr, /give it as a file/);
});

Deno.test("a short flag in the wrong case names the right one", async () => {
  assert.match((await call("evalspec", ["-e", "1"])).stderr, /The nearest is -E\n/);
});
