/** Servers on free loopback ports, which go with their scope: `await using web = await …`. */
import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import net from "node:net";
import { PYTHON } from "./needs.ts";
import { runProgram, testEnv } from "./run.ts";
import { tempDir } from "./temp_dir.ts";

const HOST = "127.0.0.1";

/** Starts any TCP server. */
export async function listen(server: net.Server, scheme: string) {
  const sockets = new Set<net.Socket>();
  server.on("connection", (socket) => sockets.add(socket.on("error", () => {})));
  await once(server.listen(0, HOST), "listening");
  const host = `${HOST}:${(server.address() as net.AddressInfo).port}`;
  return {
    host,
    url: `${scheme}://${host}`,
    async [Symbol.asyncDispose]() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

/** A key, its certificate for 127.0.0.1, and the authority that signed it. Needs openssl. */
export async function certificate() {
  using dir = tempDir();
  const make = async (name: string, more = "") => {
    const args = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name}` +
      ` -keyout ${name}.key -out ${name}.pem${more}`;
    const { code, stderr } = await runProgram("openssl", args.split(" "), { cwd: dir.path });
    if (code) throw new Error(stderr);
  };
  await make("ca");
  await make(
    "server",
    ` -CA ca.pem -CAkey ca.key -addext subjectAltName=IP:${HOST} -addext basicConstraints=CA:FALSE`,
  );
  return { key: dir.read("server.key"), cert: dir.read("server.pem"), ca: dir.read("ca.pem") };
}

/** Serves each path's contents or handler, and records the requests. With `tls`, it is https. */
export async function httpServer(
  routes: Record<string, string | Uint8Array | http.RequestListener>,
  tls?: { key: string; cert: string },
) {
  const requests: http.IncomingMessage[] = [];
  const handle: http.RequestListener = (request, response) => {
    requests.push(request);
    const route = routes[request.url!];
    if (typeof route === "function") return route(request, response);
    response.statusCode = route === undefined ? 404 : 200;
    response.end(route);
  };
  const server = tls ? https.createServer(tls, handle) : http.createServer(handle);
  return { ...await listen(server, tls ? "https" : "http"), requests };
}

/** An HTTP proxy that forwards and tunnels to 127.0.0.1 alone, and records the requests. */
export async function proxyServer() {
  const requests: http.IncomingMessage[] = [];
  const server = http.createServer((request, response) => {
    requests.push(request);
    const url = new URL(request.url!);
    if (url.hostname !== HOST) return response.writeHead(403).end();
    const { "proxy-authorization": _, ...headers } = request.headers;
    const path = url.pathname + url.search;
    const createConnection = () => net.connect(Number(url.port), HOST);
    http.get({ createConnection, path, headers }, (answer) => {
      answer.on("error", () => response.destroy());
      answer.pipe(response.writeHead(answer.statusCode!, answer.headers));
    }).on("error", () => response.destroy());
  }).on("connect", (request, client) => {
    requests.push(request);
    const [host, port] = request.url!.split(":");
    if (host !== HOST) return client.end("HTTP/1.1 403 Forbidden\r\n\r\n");
    const target = net.connect(Number(port), HOST, () => {
      client.write("HTTP/1.1 200 OK\r\n\r\n");
      client.pipe(target).pipe(client);
    }).on("error", () => client.destroy());
    client.on("close", () => target.destroy());
  });
  return { ...await listen(server, "http"), requests };
}

const FTP_SERVER = `
import logging, os, sys, threading
from pyftpdlib.authorizers import DummyAuthorizer
from pyftpdlib.handlers import FTPHandler
from pyftpdlib.servers import FTPServer

folder, *login = sys.argv[1:]
logging.basicConfig(level=logging.CRITICAL)
FTPHandler.authorizer = users = DummyAuthorizer()
FTPHandler.auth_failed_timeout = 0.001
if login:
    users.add_user(*login, folder, perm="elradfmw")
else:
    users.add_anonymous(folder)
server = FTPServer(("${HOST}", 0), FTPHandler)
print(server.address[1], flush=True)
threading.Thread(target=server.serve_forever, daemon=True).start()
sys.stdin.read()
os._exit(0)
`;

/** The port that a server prints on its first line. */
export async function printedPort(server: Deno.ChildProcess) {
  let port = "";
  for await (const text of server.stdout.pipeThrough(new TextDecoderStream())) {
    if ((port += text).endsWith("\n")) break;
  }
  if (!port) throw new Error("The server did not start");
  return Number(port);
}

/** Serves a folder to anyone, or to one user, who may write too. Needs python:pyftpdlib. */
export async function ftpServer(folder: string, login?: [user: string, password: string]) {
  const child = new Deno.Command(PYTHON, {
    args: ["-c", FTP_SERVER, folder, ...login ?? []],
    env: testEnv(),
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const port = await printedPort(child);
  const host = `${HOST}:${port}`;
  return {
    host,
    url: `ftp://${host}`,
    async [Symbol.asyncDispose]() {
      await child.stdin.close();
      await child.status;
    },
  };
}
