import { type IncomingMessage, request, STATUS_CODES } from "node:http";
import { connect, isIP, type Socket } from "node:net";
import { VERSION } from "../base/mod.ts";
import { type Source, type SourceOptions, validDate } from "./download.ts";
import { TransferError, transferError } from "./transfer_error.ts";
import { hostOf, percentDecode, portOf } from "./url.ts";

const REDIRECTS = [301, 302, 303, 307, 308];
const PASSING_STATUSES = [408, 425, 429, 500, 502, 503, 504];

type Headers = Record<string, string>;

function login(header: string, { username, password }: URL): Headers {
  if (!username && !password) return {};
  return { [header]: `Basic ${btoa(percentDecode(`${username}:${password}`))}` };
}

function refusal(who: string, status = 0): TransferError {
  const message = `The ${who} answered ${status} ${STATUS_CODES[status] ?? ""}`;
  return new TransferError(message, PASSING_STATUSES.includes(status));
}

/** Waits until a new socket is ready, and ties its life to the signal. */
function established(socket: Socket, event: string, signal: AbortSignal): Promise<Socket> {
  signal.addEventListener("abort", () => socket.destroy());
  return new Promise((resolve, reject) => {
    socket.on("error", reject).once(event, () => resolve(socket));
  });
}

/** Connects to a URL's host, with TLS if it is https, and through a tunnel if one is given. */
async function connectTo(url: URL, options: SourceOptions, tunnel?: Socket): Promise<Socket> {
  const { signal, caCerts: ca } = options;
  const [host, port] = [hostOf(url), portOf(url)];
  const tls = url.protocol === "https:" ? await import("node:tls") : undefined;
  signal.throwIfAborted();
  if (!tls) return established(connect({ host, port }), "connect", signal);
  const servername = isIP(host) ? undefined : host;
  const socket = tls.connect({ host, port, servername, ca, socket: tunnel });
  return established(socket, "secureConnect", signal);
}

function send(socket: Socket, method: string, path: string, headers: Headers) {
  return new Promise<IncomingMessage>((resolve, reject) => {
    request({
      createConnection: () => socket,
      method,
      path,
      headers: { ...headers, "User-Agent": `rpmkit/${VERSION}` },
    })
      // An error in the body waits in the stream for its reader.
      .on("response", (response) => resolve(response.on("error", () => {})))
      .on("connect", resolve)
      .on("error", reject)
      .end();
  });
}

async function get(url: URL, proxy: URL | undefined, options: SourceOptions) {
  const path = url.pathname + url.search;
  const headers = {
    "Host": url.host,
    "Accept": "*/*",
    "Accept-Encoding": "identity",
    ...login("Authorization", url),
  };
  if (!proxy) return send(await connectTo(url, options), "GET", path, headers);

  const socket = await connectTo(proxy, options).catch((error) => {
    const { message, retryable } = transferError(error, proxy.host);
    throw new TransferError(`Cannot connect to the proxy ${proxy.host}: ${message}`, retryable);
  });
  const proxyLogin = login("Proxy-Authorization", proxy);
  if (url.protocol !== "https:") {
    // A proxy takes an FTP login from the URL.
    const user = url.protocol === "ftp:" && url.username ? `${url.username}:${url.password}@` : "";
    const target = `${url.protocol}//${user}${url.host}${path}`;
    return send(socket, "GET", target, { ...headers, ...proxyLogin });
  }
  const target = `${url.hostname}:${portOf(url)}`;
  const { statusCode } = await send(socket, "CONNECT", target, { Host: target, ...proxyLogin });
  if (statusCode !== 200) throw refusal("proxy", statusCode);
  return send(await connectTo(url, options, socket), "GET", path, headers);
}

/**
 * Makes one request, and gives the file or where it has moved. This uses `node:http` because
 * `fetch` decodes bodies, reads the process's own proxy variables, and cannot ask a proxy for FTP.
 */
export async function openHttp(
  url: URL,
  proxy: URL | undefined,
  options: SourceOptions,
): Promise<Source | { location: string }> {
  const response = await get(url, proxy, options);
  const { statusCode = 0, headers } = response;
  if (statusCode === 200 || statusCode === 203) {
    const length = headers["content-length"];
    return {
      chunks: response,
      size: length === undefined ? undefined : Number(length),
      modified: validDate(new Date(headers["last-modified"] ?? NaN)),
    };
  }
  response.destroy();
  if (!REDIRECTS.includes(statusCode) || !headers.location) {
    throw refusal(statusCode === 407 ? "proxy" : "server", statusCode);
  }
  // Headers come as one character for each byte.
  const escape = (byte: string) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`;
  return { location: headers.location.replace(/[\x80-\xff]/g, escape) };
}
