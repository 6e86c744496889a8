import assert from "node:assert/strict";
import { ftpDestination } from "../../lib/publish/ftp_destination.ts";
import { needs, tempDir } from "../support/mod.ts";
import { ftpUploadServer } from "../support/publish_servers.ts";
import { certificate } from "../support/servers.ts";

const real = needs("python:pyftpdlib", "python:OpenSSL", "openssl");
const login = ["packager", "s3cret word"];
const large = "0123456789\r\n".repeat(400_000);
const connect = ({ host, port, caFile }, more = {}) =>
  ftpDestination({
    host,
    port,
    caFile,
    user: login[0],
    password: login[1],
    tls: !!caFile,
    ...more,
  });
const names = (path) => [...Deno.readDirSync(path)].map(({ name }) => name).sort();

for (const secure of [false, true]) {
  const protocol = secure ? "FTP with TLS" : "FTP";

  Deno.test(`${protocol} uploads, lists and removes over one connection`, real, async () => {
    using local = tempDir({ large, small: "small", empty: "" });
    using remote = tempDir({ "pub/-a é.rpm": "old" });
    const tls = secure ? await certificate() : undefined;
    await using server = await ftpUploadServer(remote.path, { login, tls });
    const ftp = await connect(server);
    await ftp.upload(local.join("large"), "pub/new [x]/deep", "b.rpm");
    await ftp.upload(local.join("small"), "pub", "-a é.rpm");
    await ftp.upload(local.join("empty"), "/pub/", "c.rpm");
    assert.deepEqual((await ftp.list("pub")).sort(), ["-a é.rpm", "c.rpm", "new [x]"]);
    await ftp.remove("pub", "c.rpm");
    await ftp.close();
    assert.ok(remote.read("pub/new [x]/deep/b.rpm") === large);
    assert.equal(remote.read("pub/-a é.rpm"), "small");
    assert.deepEqual(names(remote.join("pub")), ["-a é.rpm", "new [x]"]);
    assert.equal(server.connections(), 1);
  });

  Deno.test(`${protocol} keeps the old file when dropped, and a rerun works`, real, async () => {
    using local = tempDir({ large });
    using remote = tempDir({ "a.rpm": "old" });
    const tls = secure ? await certificate() : undefined;
    await using server = await ftpUploadServer(remote.path, { login, tls, dropOnce: "a.rpm" });
    const dropped = await connect(server);
    await assert.rejects(dropped.upload(local.join("large"), "/", "a.rpm"));
    await assert.rejects(dropped.upload(local.join("large"), "/", "b.rpm"));
    await dropped.close();
    assert.deepEqual([remote.read("a.rpm"), server.connections()], ["old", 1]);
    const again = await connect(server);
    await again.upload(local.join("large"), "/", "a.rpm");
    await again.close();
    assert.deepEqual(names(remote.path), ["a.rpm"]);
    assert.ok(remote.read("a.rpm") === large);
  });
}

Deno.test("FTP never goes on without verified TLS", real, async () => {
  using remote = tempDir();
  const tls = await certificate();
  await using plain = await ftpUploadServer(remote.path, { login });
  await using secure = await ftpUploadServer(remote.path, { login, tls });
  await using clearData = await ftpUploadServer(remote.path, { login, tls, refuse: ["PROT"] });
  await assert.rejects(connect(plain, { tls: true }), /answered 500/);
  await assert.rejects(connect(secure, { caFile: undefined }), /certificate|issuer/i);
  await assert.rejects(connect(secure, { host: "localhost" }), /certificate|altnames/i);
  const sent = [...plain.commands(), ...secure.commands()].filter((line) => line !== "QUIT");
  assert.deepEqual(sent, Array(3).fill("AUTH TLS"));
  await assert.rejects(connect(clearData), /534/);
});

Deno.test("FTP reports refusals, and sends no line break", real, async () => {
  using local = tempDir({ a: "new" });
  using remote = tempDir({ "a.rpm": "old" });
  await using server = await ftpUploadServer(remote.path, { login, refuse: ["RNTO"] });
  await assert.rejects(connect(server, { password: "failed" }), /530 Authentication \*\*\*/);
  await assert.rejects(connect(server, { password: "x\r\nNOOP" }), /line break/);
  const ftp = await connect(server);
  await assert.rejects(ftp.upload(local.join("a"), "/", "a.rpm"), /534/);
  const sent = server.commands();
  for (const text of ["x\r\nDELE a.rpm", "x\n", "x\r", "x\0"]) {
    await assert.rejects(ftp.upload(local.join("a"), text, "b"), /line break/);
    await assert.rejects(ftp.upload(local.join("a"), "/", text), /line break/);
    await assert.rejects(ftp.list(text), /line break/);
    await assert.rejects(ftp.remove("/", text), /line break/);
  }
  await assert.rejects(ftp.remove("pub", "../a.rpm"), /Not a file name/);
  assert.deepEqual(server.commands(), sent);
  await ftp.close();
  assert.deepEqual([names(remote.path), remote.read("a.rpm")], [["a.rpm"], "old"]);
});

Deno.test("FTP with TLS works without EPSV, and goes on after a refused file", real, async () => {
  using local = tempDir({ a: "new" });
  using remote = tempDir({ ".a.rpm.part/in the way": "" });
  const tls = await certificate();
  await using server = await ftpUploadServer(remote.path, { login, tls, refuse: ["EPSV"] });
  const ftp = await connect(server);
  await assert.rejects(ftp.upload(local.join("a"), "/", "a.rpm"), /550/);
  await ftp.upload(local.join("a"), "/", "b.rpm");
  await ftp.close();
  assert.equal(remote.read("b.rpm"), "new");
});
