import assert from "node:assert/strict";
import net from "node:net";
import { openUrl } from "../../lib/transfer/mod.ts";
import { needs, tempDir } from "../support/mod.ts";
import { ftpServer, httpServer, listen } from "../support/servers.ts";
import { failure, readUrl, sample } from "./read_url.ts";

const real = needs("python:pyftpdlib");

Deno.test("ftp gives the bytes, their size and their time", real, async () => {
  const large = sample(3_000_000);
  const time = new Date("2020-02-03T04:05:06Z");
  using dir = tempDir({ "pub/é b.rpm": large, empty: "", small: "small" });
  Deno.utimeSync(dir.join("pub/é b.rpm"), time, time);
  await using ftp = await ftpServer(dir.path);
  await using web = await httpServer({
    "/": (_, response) => response.writeHead(301, { location: `${ftp.url}/small` }).end(),
  });
  const { bytes, size, modified } = await readUrl(`${ftp.url}/pub/é%20b.rpm`);
  assert.deepEqual([bytes, size, modified], [large, large.length, time]);
  assert.equal((await readUrl(`${ftp.url}/empty`)).text, "");
  assert.equal((await readUrl(web.url)).text, "small");
  await assert.rejects(readUrl(`${ftp.url}/none`), failure(/550/, false));
  await assert.rejects(readUrl(`${ftp.url}/pub/`), failure(/folder/, false));
});

Deno.test("ftp logs in, and can stop early", real, async () => {
  using dir = tempDir({ huge: "" });
  Deno.truncateSync(dir.join("huge"), 2 ** 36);
  await using ftp = await ftpServer(dir.path, ["me", "p@ss"]);
  const { body, size } = await openUrl(`ftp://me:p%40ss@${ftp.host}/huge`, { env: {} });
  assert.equal(size, 2 ** 36);
  for await (const chunk of body) {
    assert.equal(chunk[0], 0);
    break;
  }
  await assert.rejects(readUrl(`ftp://me:wrong@${ftp.host}/huge`), {
    ...failure(/530/, false),
    place: { file: `${ftp.url}/huge` },
  });
});

/** A server that sends four bytes for any file, and then the given reply, if any. */
async function faultyServer(replies, last) {
  const data = await listen(net.createServer((socket) => socket.end("part")), "ftp");
  const commands = [];
  const all = {
    USER: "331 Go on",
    PASS: "230 In",
    TYPE: "200 Set",
    EPSV: `229 (|||${new URL(data.url).port}|)`,
    RETR: last ? `150 Coming\r\n${last}` : "150 Coming",
    ...replies,
  };
  const control = await listen(
    net.createServer((socket) => {
      socket.on("data", (line) => {
        commands.push(String(line));
        socket.write(`${all[String(line).slice(0, 4)] ?? "502 Unknown"}\r\n`);
      }).write("220 Ready\r\n");
    }),
    "ftp",
  );
  const stack = new AsyncDisposableStack();
  stack.use(data);
  stack.use(control);
  return { ...control, commands, [Symbol.asyncDispose]: () => stack.disposeAsync() };
}

Deno.test("ftp needs no SIZE or MDTM, but never takes a part for the whole", async () => {
  await using plain = await faultyServer({}, "226 Done");
  const { text, size, modified } = await readUrl(`${plain.url}/a`);
  assert.deepEqual([text, size, modified], ["part", undefined, undefined]);
  await using short = await faultyServer({ SIZE: "213 9" }, "226 Done");
  await assert.rejects(readUrl(`${short.url}/a`), failure(/after 4 of 9 bytes/, true));
  await using cut = await faultyServer({}, "426 Aborted");
  await assert.rejects(readUrl(`${cut.url}/a`), failure(/426 Aborted/, true));
  await using silent = await faultyServer({});
  const stalled = readUrl(`${silent.url}/a`, { stallTimeoutMs: 200 });
  await assert.rejects(stalled, failure(/sent nothing/, true));
});

Deno.test("ftp sends no line break from a URL, and repeats no password", async () => {
  await using ftp = await faultyServer({ PASS: "530 secret is wrong" });
  for (const rest of [`${ftp.host}/a%0D%0ANOOP`, `a%0Ab@${ftp.host}/a`, `a:b%0d@${ftp.host}/a`]) {
    await assert.rejects(readUrl(`ftp://${rest}`), failure(/line break/, false));
  }
  await assert.rejects(readUrl(`${ftp.url}/a\r\nNOOP`), failure(/Malformed/, false));
  assert.deepEqual(ftp.commands, []);
  await assert.rejects(readUrl(`ftp://me:secret@${ftp.host}/a`), failure(/530 \*\*\* is/, false));
});
