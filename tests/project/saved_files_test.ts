import assert from "node:assert/strict";
import { encodeFile } from "../../lib/base/mod.ts";
import { needs, run, type RunOptions, runProgram, tempDir } from "../support/mod.ts";

type Folder = ReturnType<typeof tempDir>;

const crlf = (text: string) => text.replaceAll("\n", "\r\n");

/** The ways in which editors and shells save a text. */
const FORMS: Record<string, (text: string) => Uint8Array> = {
  "CRLF": (text) => encodeFile(crlf(text), "utf-8"),
  "a byte order mark": (text) => encodeFile(text, "utf-8-bom"),
  "UTF-16LE and CRLF": (text) => encodeFile(crlf(text), "utf-16le"),
  "UTF-16BE and no final newline": (text) => encodeFile(text.slice(0, -1), "utf-16be"),
};

/** Every test works in a folder of this name. */
const FOLDER = "Mes paquets é 包";

const PREAMBLE = "Version: 1\nRelease: 1\nSummary: S\nLicense: MIT\nBuildArch: noarch\n";
const specOf = (name: string, rest = "") => `Name: ${name}\n${PREAMBLE}%description\nD\n${rest}`;
const INSTALL = '%install\nmkdir -p "%{buildroot}/opt"\ncd "%{buildroot}/opt"\ntouch a é\n';
const BUILD = ["-bb", "--quiet", "-D", "_rpmfilename a.rpm"];

/** A command's output, from a run that succeeds. */
async function output(name: string, args: string[], options: RunOptions) {
  const { code, stdout, stderr } = await run(name, args, options);
  assert.equal(code, 0, `${name} ${args.join(" ")}: ${stderr}`);
  return stdout;
}

/** Runs commands in FOLDER, which is also the build tree and holds the user's settings. */
function workIn(dir: Folder) {
  const cwd = dir.join(FOLDER);
  const options = { cwd, env: { XDG_CONFIG_HOME: cwd, HOME: cwd } };
  const call = (name: string, ...args: string[]) => output(name, args, options);
  const tree = ["_topdir", "_rpmdir", "_srcrpmdir", "_sourcedir"]
    .flatMap((name) => ["-D", `${name} ${cwd}`]);
  return {
    cwd,
    call,
    build: (...args: string[]) => call("buildrpm", ...tree, ...args),
    write: (name: string, data: string | Uint8Array) => dir.write(`${FOLDER}/${name}`, data),
    read: (name: string) => dir.read(`${FOLDER}/${name}`),
  };
}

let built: Promise<Uint8Array> | undefined;

/** A package whose files belong to the user and group `service`. */
function samplePackage() {
  return built ??= (async () => {
    using dir = tempDir();
    const { build, write, cwd } = workIn(dir);
    write("a.spec", specOf("a", `${INSTALL}%files\n%attr(644,service,service) /opt/*\n`));
    await build(...BUILD, "a.spec");
    return Deno.readFileSync(`${cwd}/a.rpm`);
  })();
}

interface Reader {
  /** Where the text is saved. */
  files: string[];
  text: string;
  needs?: string[];
  read(work: ReturnType<typeof workIn>, bytes: Uint8Array): Promise<string>;
  expected: string;
}

const READERS: Record<string, Reader> = {
  "a macro file": {
    files: ["mes macros"],
    text: "%one café\n# A note\n%two a\\\nb\n\n%last z\n",
    read: ({ call }) => call("evalspec", "--load", "mes macros", "-E", "%one|%two|%last|"),
    expected: "café|a\nb|z|\n",
  },
  "an rpmrc": {
    files: ["mon rpmrc"],
    text: "# A note\noptflags: x86_64 -O9 -g\n",
    read: ({ call }) =>
      call("evalspec", "--distro=none", "--target=x86_64", "--rcfile=mon rpmrc", "-E%optflags|"),
    expected: "-O9 -g|\n",
  },
  "config.toml": {
    files: ["rpmkit/config.toml"],
    text: 'distro = "fedora-43"\ntarget = "aarch64"\n',
    read: ({ call }) => call("evalspec", "-E", "%fedora %_arch"),
    expected: "43 aarch64\n",
  },
  "a manifest": {
    files: ["ma liste"],
    text: "é.rpm\n# A note\né*.rpm\n",
    async read({ call, write }) {
      write("é.rpm", await samplePackage());
      return call("qf", "ma liste");
    },
    expected: "a-1-1.noarch\na-1-1.noarch\n",
  },
  "a --files-from list": {
    files: ["ma liste"],
    text: "mon café.spec\n \nb.spec \n",
    read({ call, write }) {
      write("mon café.spec", specOf("a"));
      write("b.spec", specOf("b"));
      return call("qf", "--qf", "%{name}|", "--files-from", "ma liste");
    },
    expected: "a|b|",
  },
  "a list of versions": {
    files: [],
    text: "1.10\n1.9\n1.0~rc1\n",
    read: (_, stdin) => output("vercmp", ["--sort"], { stdin }),
    expected: "1.0~rc1\n1.9\n1.10\n",
  },
  "a %files list": {
    files: ["liste-é"],
    text: "/opt/a\n%config /opt/é\n",
    async read({ build, call, write }) {
      const copy = '%build\ncp "%{_sourcedir}/liste-é" .\n';
      write("a.spec", specOf("a", `${copy}${INSTALL}%files -f liste-é\n`));
      await build(...BUILD, "a.spec");
      return call("qf", "--qf", "[%{filenames} %{fileflags}|]", "a.rpm");
    },
    expected: "/opt/a 0|/opt/é 1|",
  },
  "an included file": {
    files: ["en-tête"],
    text: "Version: 2\n%global last café\n",
    read({ call, write }) {
      const rest = "Release: 1\nSummary: %last!\nLicense: MIT\n%description\nD\n";
      write("a.spec", `Name: a\n%include en-tête\n${rest}`);
      return call("qf", "--qf", "%{version}|%{summary}", "a.spec");
    },
    expected: "2|café!",
  },
  "a template": {
    files: ["rpmkit/templates/mine.spec"],
    text: "Name:           \nSummary:        Café\n",
    read: ({ call }) => call("newspec", "-t", "mine", "-o", "-", "foo"),
    expected: "Name:           foo\nSummary:        Café\n",
  },
  "the configuration of publish": {
    files: [".rpmprocrc"],
    text: 'MAIL_SUBJECT="Café x"\nSCP_HOST=repo.example.org\n',
    read: ({ call }) => call("publish", "--dump"),
    expected: "MAIL_SUBJECT=Café x\nSCP_HOST=repo.example.org\n",
  },
  "the changelog file of a git checkout": {
    files: ["changelog"],
    text: "* Mon Jan 06 2025 Packager <packager@example.org> - 1-1\n- Café\n- Tea\n",
    needs: ["git"],
    async read({ call, cwd, write }) {
      write("a.spec", specOf("a", "%changelog\n%autochangelog\n"));
      const who = "-c user.name=Packager -c user.email=packager@example.org";
      await runProgram("sh", ["-c", `git init && git add . && git ${who} commit -m A`], { cwd });
      return call("qf", "--git", "--qf", "[%{changelogtime} %{changelogtext}|]", "a.spec");
    },
    expected: "1736164800 - Café\n- Tea|",
  },
  "a root's passwd or group file": {
    files: ["root/etc/passwd", "root/etc/group"],
    text: "service:x:71:\n",
    needs: ["root"],
    async read({ call, cwd, write }) {
      write("a.rpm", await samplePackage());
      await call("installrpm", "--root", `${cwd}/root`, "-i", "--nodeps", "a.rpm");
      const { uid, gid } = Deno.statSync(`${cwd}/root/opt/é`);
      return `${uid}:${gid}`;
    },
    expected: "71:71",
  },
};

for (const [name, reader] of Object.entries(READERS)) {
  Deno.test(`${name} is read however it was saved`, needs(...reader.needs ?? []), async () => {
    const results = await Promise.all(
      Object.entries(FORMS).map(async ([form, save]) => {
        using dir = tempDir();
        const [work, bytes] = [workIn(dir), save(reader.text)];
        for (const file of reader.files) work.write(file, bytes);
        return [form, await reader.read(work, bytes).catch(String)];
      }),
    );
    assert.deepEqual(results, Object.keys(FORMS).map((form) => [form, reader.expected]));
  });
}

Deno.test("a spec with spaces and non-ASCII in its path is edited, read and written", async () => {
  using dir = tempDir();
  const { call, write } = workIn(dir);
  const spec = "mon café.spec";
  write(spec, specOf("a", "%files\n%changelog\n"));
  await call("bumpspec", "-u", "Packager <packager@example.org>", "-c", "Thé", spec);
  await call("newspec", "-o", "thé vert.spec", "tea");
  const format = "%{name} %{release} [%{changelogtext}]";
  assert.equal(await call("qf", "--qf", format, spec), "a 2 - Thé");
  assert.match(dir.read(`${FOLDER}/thé vert.spec`), /^Name: +tea$/m);
});

Deno.test("files with spaces and non-ASCII names are built, unpacked and installed", async () => {
  using dir = tempDir();
  const { build, call, cwd, read, write } = workIn(dir);
  write("données é.txt", "Bonjour\n");
  write("lisez moi 包", "Docs\n");
  write(
    "mon café.spec",
    `Name: a\n${PREAMBLE}Source0: données é.txt\nSource1: lisez moi 包\n%description\nD\n` +
      '%prep\n%setup -c -T\ncp "%{SOURCE1}" .\n' +
      '%install\ninstall -D -m 644 "%{SOURCE0}" "%{buildroot}/opt/un thé/包 é.txt"\n' +
      '%files\n%doc "lisez moi 包"\n"/opt/un thé"\n',
  );
  await build("-bs", "--quiet", "mon café.spec");
  Deno.renameSync(`${cwd}/a-1-1.src.rpm`, `${cwd}/la source é.src.rpm`);
  for (const name of ["données é.txt", "lisez moi 包"]) Deno.removeSync(`${cwd}/${name}`);
  await build("--rebuild", "--quiet", "-D", "_rpmfilename le café.rpm", "la source é.src.rpm");

  const root = ["--root", `${cwd}/la racine é`];
  Deno.mkdirSync(root[1]);
  await call("unpackrpm", "-C", "déballé ici", "le café.rpm");
  await call("installrpm", ...root, "-i", "--nodeps", "le café.rpm");
  for (const top of ["déballé ici", "la racine é"]) {
    assert.equal(read(`${top}/opt/un thé/包 é.txt`), "Bonjour\n");
    assert.equal(read(`${top}/usr/share/doc/a/lisez moi 包`), "Docs\n");
  }
  assert.equal(await call("qf", ...root, "-f", "/opt/un thé/包 é.txt"), "a-1-1.noarch\n");
  assert.equal(await call("verifyrpm", ...root, "--nodeps", "--nouser", "--nogroup", "a"), "");
  await call("installrpm", ...root, "-e", "a");
  assert.throws(() => Deno.statSync(`${root[1]}/opt/un thé`), Deno.errors.NotFound);
});

Deno.test("%make_install is refused where it would split the build root at a space", async () => {
  using dir = tempDir();
  const { build, write } = workIn(dir);
  write("a.spec", specOf("a", "%install\n%make_install\n%files\n"));
  await assert.rejects(build(...BUILD, "a.spec"), /line 10 would split it at its space/);
});
