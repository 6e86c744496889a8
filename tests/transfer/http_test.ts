import assert from "node:assert/strict";
import { once } from "node:events";
import { gzipSync } from "node:zlib";
import { openUrl } from "../../lib/transfer/mod.ts";
import { needs } from "../support/mod.ts";
import { certificate, httpServer, proxyServer } from "../support/servers.ts";
import { failure, readUrl, sample } from "./read_url.ts";

const redirect = (location) => (_, response) => response.writeHead(302, { location }).end();
const endless = (_, response) => response.write("start");

Deno.test("http gives the stored bytes, their size and their time", async () => {
  const packed = new Uint8Array(gzipSync("text"));
  const time = new Date("2020-02-03T04:05:06Z");
  const large = sample(3_000_000);
  await using web = await httpServer({
    "/large": large,
    "/a.gz": (_, response) =>
      response.writeHead(200, {
        "content-encoding": "gzip",
        "content-length": packed.length,
        "last-modified": time.toUTCString(),
      }).end(packed),
  });
  const { bytes, size, modified } = await readUrl(`${web.url}/a.gz`);
  assert.deepEqual([bytes, size, modified], [packed, packed.length, time]);
  assert.deepEqual((await readUrl(`${web.url}/large`)).bytes, large);
});

Deno.test("a redirect keeps the login on its own server only", async () => {
  await using other = await httpServer({ "/%C3%A9": "moved" });
  await using web = await httpServer({
    "/a": redirect("b"),
    "/b": redirect(`${other.url}/\xc3\xa9`),
    "/loop": redirect("/loop"),
    "/local": redirect("file:///nonexistent"),
  });
  assert.equal((await readUrl(`http://me:p%40ss@${web.host}/a`)).text, "moved");
  assert.equal(web.requests[1].headers.authorization, `Basic ${btoa("me:p@ss")}`);
  assert.equal(other.requests[0].headers.authorization, undefined);
  await assert.rejects(readUrl(`${web.url}/loop`), failure(/More than 20 redirects/, false));
  await assert.rejects(readUrl(`${web.url}/local`), failure(/file: URL/, false));
});

Deno.test("errors say whether to retry, and show no password", async () => {
  await using web = await httpServer({
    "/busy": (_, response) => response.writeHead(503).end(),
    "/part": (_, response) => response.writeHead(206).end("a"),
    "/drop": (request) => request.socket.destroy(),
  });
  await assert.rejects(readUrl(`http://me:secret@${web.host}/none`), {
    ...failure(/404 Not Found/, false),
    place: { file: `${web.url}/none` },
  });
  await assert.rejects(readUrl(`http://me:sec/ret@${web.host}/a`), {
    ...failure(/Malformed/, false),
    place: { file: `${web.url}/a` },
  });
  await assert.rejects(readUrl(`${web.url}/busy`), failure(/503/, true));
  await assert.rejects(readUrl(`${web.url}/part`), failure(/206/, false));
  await assert.rejects(readUrl(`${web.url}/drop`), failure(/closed before/, true));
});

Deno.test("a cut body is an error, with a length or in chunks", async () => {
  const cut = (headers) => (request, response) =>
    response.writeHead(200, headers).write("part", () => request.socket.end());
  await using web = await httpServer({
    "/length": cut({ "content-length": 9 }),
    "/chunks": cut({}),
  });
  for (const path of ["length", "chunks"]) {
    await assert.rejects(readUrl(`${web.url}/${path}`), failure(/closed before/, true));
  }
});

Deno.test("a silent server times out, before or in the body", async () => {
  await using web = await httpServer({ "/head": () => {}, "/body": endless });
  for (const path of ["head", "body"]) {
    const read = readUrl(`${web.url}/${path}`, { stallTimeoutMs: 100 });
    await assert.rejects(read, failure(/sent nothing for 0.1 s/, true));
  }
});

Deno.test("cancelling or aborting closes the connection", async () => {
  await using web = await httpServer({ "/": endless });
  for (const abort of [false, true]) {
    const stop = new AbortController();
    const reader = (await openUrl(web.url, { env: {}, signal: stop.signal })).body.getReader();
    await reader.read();
    const closed = once(web.requests.at(-1).socket, "close").catch(() => {});
    const waiting = reader.read();
    if (abort) {
      stop.abort(new Error("enough"));
      await assert.rejects(waiting, /enough/);
    } else await reader.cancel();
    await closed;
  }
});

Deno.test("https checks the certificate, also through a tunnel", needs("openssl"), async () => {
  const { ca, ...tls } = await certificate();
  await using web = await httpServer({ "/": "private" }, tls);
  await using proxy = await proxyServer();
  for (const env of [{}, { HTTPS_PROXY: `http://me:pw@${proxy.host}` }]) {
    assert.equal((await readUrl(web.url, { env, caCerts: [ca] })).text, "private");
    await assert.rejects(readUrl(web.url, { env }), failure(/certificate/i, false));
  }
  const untrusted = readUrl(proxy.url, { env: { http_proxy: web.url } });
  await assert.rejects(untrusted, failure(/connect to the proxy .*certificate/i, false));
  assert.deepEqual(proxy.requests.map(({ url }) => url), [web.host, web.host]);
  assert.equal(proxy.requests[0].headers["proxy-authorization"], `Basic ${btoa("me:pw")}`);
  assert.equal(web.requests[1].headers["proxy-authorization"], undefined);
});

Deno.test("the proxy variables choose the route", async () => {
  await using web = await httpServer({ "/a": "text" });
  await using proxy = await proxyServer();
  const http_proxy = proxy.url;
  for (
    const [env, proxied] of [
      [{ http_proxy }, 1],
      [{ HTTP_PROXY: proxy.host }, 1],
      [{ http_proxy: "", ALL_PROXY: proxy.url }, 1],
      [{ http_proxy, HTTP_PROXY: web.url, all_proxy: web.url }, 1],
      [{ https_proxy: proxy.url, ftp_proxy: proxy.url }, 0],
      [{ http_proxy, no_proxy: "*" }, 0],
      [{ http_proxy, NO_PROXY: "localhost, 127.0.0.1" }, 0],
      [{ http_proxy, no_proxy: "::1,127.0.0.0/8" }, 0],
      [{ http_proxy, no_proxy: web.host }, 0],
      [{ http_proxy, no_proxy: "127.0.0.1:1,0.0.1,127.0.1.0/24,127.0.0.1/99" }, 1],
    ]
  ) {
    assert.equal((await readUrl(`${web.url}/a`, { env })).text, "text");
    assert.equal(proxy.requests.splice(0).length, proxied, JSON.stringify(env));
  }
  const socks = readUrl(web.url, { env: { all_proxy: `socks5://${proxy.host}` } });
  await assert.rejects(socks, failure(/\$all_proxy must name an http or https proxy/, false));
});

Deno.test("ftp_proxy is asked for the whole URL", async () => {
  const url = "ftp://me:pw@127.0.0.1:1/a";
  await using proxy = await httpServer({ [url]: "relayed" });
  assert.equal((await readUrl(url, { env: { ftp_proxy: proxy.url } })).text, "relayed");
});
