import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import net from "node:net";
import { gzipSync } from "node:zlib";
import { needs, run, tempDir } from "../support/mod.ts";
import { commandLine, testEnv } from "../support/run.ts";
import { ftpServer, httpServer, listen, proxyServer } from "../support/servers.ts";

const spec = (...tags: string[]) =>
  `Name: a\nVersion: 1\nRelease: 1\nSummary: s\nLicense: MIT\n${tags.join("\n")}\n%description\n`;
const project = (...tags: string[]) => tempDir({ "a.spec": spec(...tags) });
const getsources = (dir: { path: string }, args: string, env = {}) =>
  run("getsources", [...args.split(" "), "a.spec"], { cwd: dir.path, env });
const files = (path: string) => [...Deno.readDirSync(path)].map(({ name }) => name).sort();
const sha512 = (name: string, text: string) =>
  `SHA512 (${name}) = ${createHash("sha512").update(text).digest("hex")}\n`;

Deno.test("getsources lists what is chosen", async () => {
  using dir = project("Patch: p", "Source2: %{name}-%{?x}", "Source0: s");
  assert.equal((await getsources(dir, "--list")).stdout, "Source0: s\nSource2: a-\nPatch0: p\n");
  const { stdout } = await run("getsources", ["-d", "x y", "-s2", "-P"], {
    stdin: dir.read("a.spec"),
  });
  assert.equal(stdout, "Source2: a-y\nPatch0: p\n");
  assert.match((await getsources(dir, "-s 0,7")).stderr, /a.spec: There is no source number 7/);
});

Deno.test("getsources saves raw bytes and the time, under the spec's name", async () => {
  const packed = gzipSync("hello");
  await using web = await httpServer({
    "/caf%c3%a9": (_, response) => response.writeHead(302, { Location: "/other" }).end(),
    "/other": (_, response) =>
      response.writeHead(200, {
        "Content-Encoding": "gzip",
        "Content-Disposition": "attachment; filename=../x",
        "Last-Modified": new Date(1e12).toUTCString(),
      }).end(packed),
  });
  await using proxy = await proxyServer();
  using dir = project(`Source: ${web.url}/caf%c3%a9#/../../a.gz`, "Patch: local");
  assert.match((await getsources(dir, "-gn -C out")).stdout, /^Would download: out\/a.gz from/);
  assert.deepEqual([files(dir.path), web.requests.length], [["a.spec"], 0]);
  const { stdout } = await getsources(dir, "-g -C out", { http_proxy: proxy.url });
  assert.equal(stdout, "Downloaded: out/a.gz\n");
  assert.equal(proxy.requests.length, 2);
  assert.deepEqual(Deno.readFileSync(dir.join("out/a.gz")), new Uint8Array(packed));
  assert.equal(Deno.statSync(dir.join("out/a.gz")).mtime!.getTime(), 1e12);
  assert.equal((await getsources(dir, "-g -C out")).stdout, "Present: out/a.gz\n");
});

Deno.test("getsources downloads in parallel, and replaces a symlink itself", async () => {
  const waiting: (() => void)[] = [];
  const meet = (_: unknown, response: { end(text: string): void }) => {
    if (waiting.push(() => response.end("new")) === 2) waiting.forEach((end) => end());
  };
  await using web = await httpServer({ "/a": meet, "/b": meet });
  using dir = project(`Source: ${web.url}/a`, `Patch: ${web.url}/b`, "%global _sourcedir out");
  Deno.mkdirSync(dir.join("out"));
  Deno.symlinkSync(dir.write("outside", "old"), dir.join("out/a"));
  assert.equal((await getsources(dir, "-gfR --retries 0")).code, 0);
  assert.deepEqual(["outside", "out/a", "out/b"].map(dir.read), ["old", "new", "new"]);
});

Deno.test("getsources retries a dropped connection, and leaves no partial file", async () => {
  let drops = 1;
  await using web = await httpServer({
    "/a": (_, response) => {
      response.writeHead(200, { "Content-Length": 5 });
      if (drops-- > 0) response.write("xx", () => response.destroy());
      else response.end("whole");
    },
  });
  using dir = project(`Source: ${web.url}/a`, `Source: ${web.url}/missing`);
  const first = await getsources(dir, "-g");
  assert.deepEqual([first.code, first.stdout, web.requests.length], [1, "Downloaded: a\n", 3]);
  drops = Infinity;
  assert.equal((await getsources(dir, "-gf -s0 --retries 1")).code, 1);
  assert.deepEqual([files(dir.path), dir.read("a")], [["a", "a.spec"], "whole"]);
});

Deno.test("getsources cleans up when interrupted", async () => {
  const asked = Promise.withResolvers<void>();
  await using web = await httpServer({ "/a": (_, out) => out.write("x", () => asked.resolve()) });
  using dir = project(`Source: ${web.url}/a`);
  const [program, ...start] = commandLine("getsources");
  const child = new Deno.Command(program, {
    args: [...start, "-g", "a.spec"],
    cwd: dir.path,
    clearEnv: true,
    env: testEnv(),
    stdin: "null",
    stderr: "null",
  }).spawn();
  await Promise.race([asked.promise, child.status]);
  child.kill("SIGTERM");
  assert.deepEqual([(await child.status).code, files(dir.path)], [1, ["a.spec"]]);
});

Deno.test("getsources reads FTP, and survives a drop", needs("python:pyftpdlib"), async () => {
  using served = tempDir({ a: "whole" });
  await using ftp = await ftpServer(served.path);
  let drops = 1;
  // Relays the control connection, and cuts it when the file is asked for.
  await using relay = await listen(
    net.createServer((client) => {
      const server = net.connect(Number(new URL(ftp.url).port), "127.0.0.1");
      server.on("error", () => {}).pipe(client).on("close", () => server.destroy());
      client.on("data", (data) => {
        if (String(data).startsWith("RETR") && drops-- > 0) client.destroy();
        else server.write(data);
      });
    }),
    "ftp",
  );
  using dir = project(`Source: ${relay.url}/a`);
  const { code, stderr } = await getsources(dir, "-g");
  assert.match(stderr, /trying again/);
  assert.deepEqual([code, dir.read("a")], [0, "whole"]);
  drops = Infinity;
  assert.equal((await getsources(dir, "-g --retries 0 -C out")).code, 1);
  assert.deepEqual(files(dir.join("out")), []);
});

Deno.test("getsources refuses doubtful sources before any request", async () => {
  await using web = await httpServer({});
  using other = tempDir({ private: "x" });
  for (
    const [tags, message] of [
      [`Source: ${web.url}/%{commit}/a`, /%\{commit\}, which is not defined/],
      [`Source: ${web.url}/%date/a`, /%date, which is not defined/],
      [`Source: ${web.url}/%(date)/a`, /--exec/],
      [`Source: ${web.url}/a#/..`, /does not end in a file name/],
      [`Source: file://${other.join("private")}`, /only http, https and ftp/],
      [`Source: ${web.url}/1/a\nSource: ${web.url}/2/a`, /Two different files/],
      [`Source: ${web.url}/a.spec`, /Two different files/],
    ] as const
  ) {
    using dir = project(tags);
    const { code, stderr } = await getsources(dir, "-gf");
    assert.match(stderr, message);
    assert.deepEqual([code, files(dir.path), web.requests.length], [1, ["a.spec"], 0]);
  }
});

Deno.test("getsources writes and checks the sources file", async () => {
  await using web = await httpServer({ "/a": "one" });
  using dir = project(`Source: ${web.url}/a`, "Source: vendor", "Source: a.conf");
  dir.write("sources", sha512("old", "") + sha512("vendor", "v"));
  assert.match((await getsources(dir, "--check")).stderr, /a is not listed/);
  assert.match((await getsources(dir, "-g --write-sources")).stderr, /Dropped old/);
  assert.equal(dir.read("sources"), sha512("a", "one") + sha512("vendor", "v"));
  dir.write("vendor", "v");
  assert.equal((await getsources(dir, "--check")).stdout, "OK: a\nOK: vendor\n");

  dir.write("sources", `${"0".repeat(32)}  a\n`);
  for (const args of ["--check", "-g", "-g -C out"]) {
    const { code, stderr } = await getsources(dir, args);
    assert.match(stderr, /a: Wrong MD5 checksum/);
    assert.equal(code, 1);
  }
  assert.deepEqual(files(dir.join("out")), []);
  dir.write("sources", sha512("../a", "one"));
  assert.match((await getsources(dir, "--check")).stderr, /sources:1: Expected/);
});
