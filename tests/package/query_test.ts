import assert from "node:assert/strict";
import { Tag } from "../../lib/header/mod.ts";
import { CONFORMANCE, fixture, needs, run, runProgram, tempDir } from "../support/mod.ts";
import { packageOf, sampleHeader } from "./sample_package.ts";

const LABEL = "tap-1-2.noarch\n";

Deno.test("content tells a package from a spec, on standard input too", async () => {
  using dir = tempDir({ odd: packageOf() });
  const { stdout } = await run("qf", ["--qf", "%{name} ", "odd", fixture("hello.spec"), "-"], {
    cwd: dir.path,
    stdin: packageOf(),
  });
  assert.match(stdout, /^tap hello .*tap $/);
});

Deno.test("the file views", async () => {
  const view = async (...args) => (await run("qf", args, { stdin: packageOf() })).stdout;
  assert.deepEqual((await view("-lv")).split("\n"), [
    "drwxr-xr-x    2 root     plumbers                    0 Jan  1  1970 /t",
    "-rw-r--r--    2 root     plumbers           5000000000 Jan  1  1970 /t/a",
    "-rw-r--r--    2 root     plumbers           5000000000 Jan  1  1970 /t/b\udce9",
    "lrwxrwxrwx    1 root     plumbers                    1 Jan  1  1970 /t/c -> a",
    "crw-------    1 root     plumbers     1,   3 Jan  1  1970 /dev/tap",
    "",
  ]);
  assert.equal(await view("-cds", "--noconfig"), "(no state)    /t/b\udce9\n");
  assert.equal(
    await view("-c", "--dump", "--qf", "%{name:expand}\n"),
    `tap\n/t/a 5000000000 0 ${"0".repeat(32)} 0100644 root plumbers-all 1 0 0 X\n`,
  );
});

Deno.test("--last sorts across operands", async () => {
  const at = (time) => packageOf(sampleHeader().set(Tag.INSTALLTIME, time));
  using dir = tempDir({ "a.rpm": at(1), "b.rpm": at(2) });
  const { stdout } = await run("qf", ["--last", "a.rpm", "b.rpm"], { cwd: dir.path });
  assert.match(stdout, /^tap.* 00:00:02 1970\ntap.* 00:00:01 1970\n$/);
});

Deno.test("manifests nest and glob, and go on past a bad entry", async () => {
  using dir = tempDir({
    "p/a.rpm": packageOf(),
    "p/b.rpm": packageOf(),
    inner: "# All\r\np/*.rpm\r\n",
    outer: "gone.rpm inner\n",
    loop: "loop\n",
  });
  const qf = (...args) => run("qf", args, { cwd: dir.path });
  assert.equal((await qf("inner")).stdout, LABEL + LABEL);
  const { code, stdout, stderr } = await qf("-p", "outer", "loop");
  assert.deepEqual([code, stdout], [1, LABEL + LABEL]);
  assert.match(stderr, /gone.rpm: Cannot read.*\n.*loop: The manifest names itself/);
  assert.match((await qf("-p", "--nomanifest", "inner")).stderr, /Not an RPM package/);
});

Deno.test("a question that the input cannot answer is an error", async () => {
  using dir = tempDir({ "a.rpm": packageOf(), "page.rpm": "<html>Not found</html>" });
  for (
    const [args, message] of [
      [["page.rpm"], /page.rpm: Not an RPM package/],
      [["-p", fixture("hello.spec")], /Not an RPM package or a manifest/],
      [["-l", fixture("hello.spec")], /--list needs a package/],
      [["--buildrequires", "a.rpm"], /Not a source package. Query tap-1-2.src.rpm/],
    ]
  ) {
    const { code, stdout, stderr } = await run("qf", args, { cwd: dir.path });
    assert.deepEqual([code, stdout], [1, ""]);
    assert.match(stderr, message);
  }
});

Deno.test("a URL is read only as far as the header", async () => {
  const endless = () => new ReadableStream({ start: (body) => body.enqueue(packageOf()) });
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(endless()),
  );
  const { code, stdout } = await run("qf", [`http://127.0.0.1:${server.addr.port}/a.rpm`]);
  assert.deepEqual([code, stdout], [0, LABEL]);
});

Deno.test("rpm reads an encoded header, and prints the same views", needs("rpm"), async () => {
  using dir = tempDir({ "a.rpm": packageOf(sampleHeader().set(Tag.FILEGROUPNAME, [..."ggggg"])) });
  for (const view of ["-lv", "-s", "--filesbypkg", "--fileclass", "--filerequire", "--filecolor"]) {
    const args = ["-qp", view, dir.join("a.rpm")];
    const theirs = await runProgram("rpm", ["--dbpath", dir.join("db"), ...args]);
    assert.equal((await run("qf", args)).stdout, theirs.stdout, view + theirs.stderr);
  }
});

Deno.test(
  "-i lists each signature on its own line, as rpm 6 does",
  needs("conformance"),
  async () => {
    const { stdout } = await run("qf", [
      "-i",
      `${CONFORMANCE}/packages/hello-2.0-1.x86_64-signed.rpm`,
    ]);
    assert.match(
      stdout,
      /\nSignature {3}:(\n {14}RSA\/SHA256, .*, Key ID 4344591e1964c5fc){2}\nSource/,
    );
  },
);
