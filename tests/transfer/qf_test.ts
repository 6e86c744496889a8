import assert from "node:assert/strict";
import { needs, run, runProgram, tempDir } from "../support/mod.ts";
import { ftpServer, httpServer, proxyServer } from "../support/servers.ts";

const SPEC = `Name: far
Version: 1
Release: 2
Summary: A package to fetch
License: MIT
BuildArch: noarch
%description
%files
`;

Deno.test("qf -p reads packages by URL", needs("rpmbuild", "python:pyftpdlib"), async (t) => {
  using dir = tempDir({ "far.spec": SPEC });
  const defines = ["_topdir", "_tmppath", "_dbpath"].map((name) => `-D${name} ${dir.path}`);
  const built = await runProgram("rpmbuild", [...defines, "-bb", dir.join("far.spec")]);
  assert.equal(built.code, 0, built.stderr);
  const path = "RPMS/noarch/far-1-2.noarch.rpm";
  const bytes = Deno.readFileSync(dir.join(path));
  await using ftp = await ftpServer(dir.path);
  await using proxy = await proxyServer();
  await using web = await httpServer({
    "/far.rpm": bytes,
    "/endless.rpm": (_, response) => response.write(bytes),
    "/short.rpm": bytes.subarray(0, 200),
  });
  const line = "far-1-2.noarch\n";

  await t.step("over http and ftp, without waiting for the end", async () => {
    const urls = [`${web.url}/far.rpm`, `${web.url}/endless.rpm`, `${ftp.url}/${path}`];
    const { code, stdout, stderr } = await run("qf", ["-p", ...urls]);
    assert.deepEqual([code, stdout, stderr], [0, line.repeat(3), ""]);
  });

  await t.step("through a proxy, and without -p", async () => {
    const { stdout } = await run("qf", [`${web.url}/far.rpm`], { env: { http_proxy: proxy.url } });
    assert.deepEqual([stdout, proxy.requests.length], [line, 1]);
  });

  await t.step("with no password in an error", async () => {
    for (const name of ["none.rpm", "short.rpm"]) {
      const { code, stderr } = await run("qf", ["-p", `http://me:secret@${web.host}/${name}`]);
      assert.equal(code, 1);
      assert.ok(stderr.includes(name), stderr);
      assert.doesNotMatch(stderr, /secret/);
    }
  });
});
