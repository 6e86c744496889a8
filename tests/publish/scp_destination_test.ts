import assert from "node:assert/strict";
import { scpDestination } from "../../lib/publish/scp_destination.ts";
import { needs, tempDir } from "../support/mod.ts";
import { needsSsh, sshServer } from "../support/ssh.ts";

const names = (folder) => [...Deno.readDirSync(folder)].map(({ name }) => name).sort();

async function connect({ host, configFile }, more = {}) {
  const destination = await scpDestination({ host, configFile, ...more });
  return { ...destination, [Symbol.asyncDispose]: destination.close };
}

Deno.test("scp: every step shares one connection, and names stay text", needsSsh(), async () => {
  await using server = await sshServer();
  using dir = tempDir({ file: "data\0\n~.\n" });
  await using remote = await connect(server);
  const folder = "-p/it's $HOME `pwd`";
  const files = ["-rf", "a b;$(echo c)*'\\!.rpm", "é\nx.rpm"];
  assert.deepEqual(await remote.list(folder), []);
  for (const name of files) await remote.upload(dir.join("file"), folder, name);
  assert.deepEqual((await remote.list(`~/${folder}`)).sort(), files);
  await remote.remove(folder, "*");
  await remote.remove(folder, files[1]);
  await remote.run("cat ./-rf >copy", folder);
  assert.deepEqual(names(`${server.home}/${folder}`), ["-rf", "copy", files[2]]);
  assert.equal(Deno.readTextFileSync(`${server.home}/${folder}/copy`), dir.read("file"));
  assert.deepEqual(names(server.home), ["-p"]);
  await assert.rejects(remote.run("echo bad >&2; exit 3", folder), /bad; exit status 3/);
  await assert.rejects(remote.upload(dir.join("file"), "", "-p"), /is a folder/);
  await assert.rejects(remote.upload(dir.join("file"), folder, "../x"), /no file name/);
  assert.equal(server.connections, 1);
});

Deno.test("scp: files pass through the connection folder", needsSsh(), async () => {
  await using server = await sshServer();
  using dir = tempDir({ file: "new", "repo/a.rpm": "old" });
  for (const connectionDir of ["incoming", dir.join("repo")]) {
    await using remote = await connect(server, { connectionDir });
    await remote.upload(dir.join("file"), dir.join("repo"), "a.rpm");
    assert.deepEqual(names(dir.join("repo")), ["a.rpm"]);
    assert.equal(dir.read("repo/a.rpm"), "new");
  }
  assert.deepEqual(names(`${server.home}/incoming`), []);
});

Deno.test("scp: a drop keeps the old file, and nothing reconnects", needsSsh(), async () => {
  await using server = await sshServer();
  using dir = tempDir({ file: "x".repeat(3e6), "repo/a.rpm": "old" });
  const upload = (remote) => remote.upload(dir.join("file"), dir.join("repo"), "a.rpm");
  await using first = await connect(server);
  server.dropAfter = 1e6;
  await assert.rejects(upload(first), /connection was lost/);
  server.dropAfter = Infinity;
  await assert.rejects(upload(first), /connection was lost/);
  await assert.rejects(first.list(dir.path), /connection was lost/);
  assert.equal(server.connections, 1);
  assert.equal(dir.read("repo/a.rpm"), "old");
  await using second = await connect(server);
  await upload(second);
  assert.deepEqual(names(dir.join("repo")), ["a.rpm"]);
  assert.equal(dir.read("repo/a.rpm"), dir.read("file"));
});

Deno.test("scp: bad logins, host keys and names are refused", needsSsh(), async () => {
  await using server = await sshServer();
  await assert.rejects(connect({ ...server, host: "-V" }), /no host name/);
  await assert.rejects(connect(server, { user: "-V" }), /no user name/);
  assert.equal(server.connections, 0);
  server.allowLogin(false);
  await assert.rejects(connect(server), /cannot log in.*Permission denied/);
  server.allowLogin(true);
  server.knowHostKey(false);
  await assert.rejects(connect(server), /Host key verification failed/);
});

Deno.test("scp: a move between file systems replaces by rename", {
  ignore: needsSsh().ignore || needs("/dev/shm").ignore,
}, async () => {
  await using server = await sshServer();
  using dir = tempDir({ file: "new", "repo/a.rpm": "old" });
  const connectionDir = Deno.makeTempDirSync({ dir: "/dev/shm" });
  try {
    Deno.linkSync(dir.join("repo/a.rpm"), dir.join("held"));
    await using remote = await connect(server, { connectionDir });
    await remote.upload(dir.join("file"), dir.join("repo"), "a.rpm");
    assert.deepEqual([dir.read("repo/a.rpm"), dir.read("held")], ["new", "old"]);
    assert.deepEqual([names(connectionDir), names(dir.join("repo"))], [[], ["a.rpm"]]);
  } finally {
    Deno.removeSync(connectionDir, { recursive: true });
  }
});
