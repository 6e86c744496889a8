import assert from "node:assert/strict";
import { run, tempDir } from "../support/mod.ts";
import { needsSsh, sshServer } from "../support/ssh.ts";

const NAMES = ["one", "three", "two"];
const FILES = NAMES.map((name) => `${name}-2-1.noarch.rpm`);
const OLD = "one-1-1.noarch.rpm";

const spec = (name) =>
  `Name: ${name}
Version: 2
Release: 1
Summary: A test
License: MIT
BuildArch: noarch
%description
A test.
%install
mkdir -p %{buildroot}/opt
head -c 300000 /dev/urandom >%{buildroot}/opt/${name}
%files
/opt/${name}
`;

const names = (folder) => [...Deno.readDirSync(folder)].map(({ name }) => name).sort();

Deno.test("publish --scp loses nothing to a refusal or a drop", needsSsh(), async () => {
  await using server = await sshServer();
  using dir = tempDir({
    [`repo/${OLD}`]: "old",
    settings: `SCP_HOST=${server.host}
SCP_CONFIG_FILE=${server.configFile}
SCP_CLEAN_OLD_FILES=1
SCP_POST_COMMAND=ls >../index
`,
  });
  const specs = NAMES.map((name) => dir.write(`${name}.spec`, spec(name)));
  const settings = ["-c", "settings", "-w", `SCP_INSTALL_DIRECTORY_NOARCH=${dir.join("repo")}`];
  const publish = (...tasks) =>
    run("publish", [...tasks, ...settings, ...specs], { cwd: dir.path, env: { HOME: dir.path } });
  const built = dir.join("rpmbuild/RPMS/noarch");

  server.allowLogin(false);
  const refused = await publish("--build", "--scp", "--clean");
  assert.equal(refused.code, 1);
  assert.match(refused.stderr, /Permission denied/);
  assert.deepEqual([names(built), names(dir.join("repo")), server.connections], [FILES, [OLD], 1]);
  const contents = FILES.map((name) => Deno.readFileSync(`${built}/${name}`));

  server.allowLogin(true);
  server.dropAfter = 150_000;
  const dropped = await publish("--scp", "--clean");
  assert.equal(dropped.code, 1);
  assert.match(dropped.stderr, /connection was lost/);
  assert.deepEqual([names(built), names(dir.join("repo")), server.connections], [FILES, [OLD], 2]);

  server.dropAfter = Infinity;
  const again = await publish("--scp", "--clean");
  assert.equal(again.code, 0, again.stderr);
  assert.deepEqual([names(built), names(dir.join("repo")), server.connections], [[], FILES, 3]);
  assert.deepEqual(FILES.map((name) => Deno.readFileSync(dir.join("repo", name))), contents);
  assert.equal(dir.read("index"), `${FILES.join("\n")}\n`);
  assert.deepEqual(names(server.home), []);
});
