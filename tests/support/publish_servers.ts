/** Real FTP and SMTP servers on free loopback ports, which record what they are sent. */
import { PYTHON } from "./needs.ts";
import { testEnv } from "./run.ts";
import { printedPort } from "./servers.ts";
import { tempDir } from "./temp_dir.ts";

const PRELUDE = `
import json, logging, os, sys, threading, warnings
warnings.simplefilter("ignore")
logging.basicConfig(level=logging.CRITICAL)
options = json.loads(sys.argv[1])
def record(kind, value=None):
    with open("events", "a") as events:
        print(json.dumps([kind, value]), file=events)
def serve(port, loop):
    threading.Thread(target=loop, daemon=True).start()
    print(port, flush=True)
    sys.stdin.read()
    os._exit(0)
`;

const FTP = `
from pyftpdlib import handlers
from pyftpdlib.authorizers import DummyAuthorizer
from pyftpdlib.servers import FTPServer
Base = handlers.TLS_FTPHandler if "tls" in options else handlers.FTPHandler

class Data(Base.dtp_handler):
    def handle_read_event(self):
        super().handle_read_event()
        name = options.get("dropOnce")
        if name and self.tot_bytes_received and name in self.file_obj.name:
            del options["dropOnce"]
            self.cmd_channel.close()

class Handler(Base):
    authorizer = DummyAuthorizer()
    auth_failed_timeout = 0.001
    dtp_handler = Data
    certfile = "tls.pem"
    tls_control_required = tls_data_required = True
    def on_connect(self):
        record("connection")
    def pre_process_command(self, line, command, argument):
        record("command", line)
        if command in options.get("refuse", []):
            return self.respond("534 Refused.")
        super().pre_process_command(line, command, argument)

Handler.authorizer.add_user(*options["login"], options["folder"], perm="elradfmw")
server = FTPServer(("127.0.0.1", 0), Handler)
serve(server.address[1], server.serve_forever)
`;

const SMTP = `
import asyncio, email, email.policy, ssl
from aiosmtpd.smtp import SMTP, AuthResult
context = None
if "tls" in options:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain("tls.pem")

class Handler:
    async def handle_RCPT(self, server, session, envelope, address, _):
        if address in options.get("refuse", []):
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"
    async def handle_DATA(self, server, session, envelope):
        if options.pop("dropOnce", False):
            server.transport.abort()
            return "451 Dropped"
        mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
        record("mail", {
            "from": envelope.mail_from, "to": envelope.rcpt_tos, "tls": bool(session.ssl),
            "headers": {name.lower(): str(value) for name, value in mail.items()},
            "text": "\\n".join(mail.get_content().splitlines()),
        })
        return "250 OK"

def authenticate(server, session, envelope, mechanism, data):
    record("login")
    given = [data.login.decode(), data.password.decode()]
    return AuthResult(success=given == options.get("login"), handled=False)

def connect():
    record("connection")
    return SMTP(Handler(), hostname="mail.example.org", tls_context=context, loop=loop,
        authenticator=authenticate, auth_required="login" in options, auth_require_tls=False)

loop = asyncio.new_event_loop()
server = loop.run_until_complete(loop.create_server(connect, "127.0.0.1", 0))
serve(server.sockets[0].getsockname()[1], loop.run_forever)
`;

type Login = [user: string, password: string];
/** What `certificate` gives. */
type Tls = { key: string; cert: string; ca: string };

async function start(script: string, options: { tls?: Tls; [name: string]: unknown }) {
  const { tls } = options;
  const dir = tempDir({ events: "", ...tls && { "tls.pem": tls.key + tls.cert, ca: tls.ca } });
  const child = new Deno.Command(PYTHON, {
    args: ["-c", PRELUDE + script, JSON.stringify({ ...options, tls: tls && true })],
    cwd: dir.path,
    env: testEnv(),
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const port = await printedPort(child);
  const events = (kind: string) =>
    dir.read("events").split("\n").slice(0, -1).map((line) => JSON.parse(line))
      .filter((event) => event[0] === kind).map((event) => event[1]);
  return {
    host: "127.0.0.1",
    port,
    caFile: tls && dir.join("ca"),
    events,
    connections: () => events("connection").length,
    async [Symbol.asyncDispose]() {
      await child.stdin.close();
      await child.status;
      dir[Symbol.dispose]();
    },
  };
}

/**
 * Takes uploads into a folder. It can `refuse` commands, and hang up once amid a file whose name
 * holds `dropOnce`. Needs python:pyftpdlib, and python:OpenSSL for `tls`.
 */
export async function ftpUploadServer(
  folder: string,
  options: { login: Login; tls?: Tls; refuse?: string[]; dropOnce?: string },
) {
  const server = await start(FTP, { ...options, folder });
  return { ...server, commands: () => server.events("command") };
}

/** Keeps mail. It can `refuse` recipients, and hang up on the first mail. Needs python:aiosmtpd. */
export async function smtpServer(
  options: { login?: Login; tls?: Tls; refuse?: string[]; dropOnce?: boolean } = {},
) {
  const server = await start(SMTP, options);
  return { ...server, mails: () => server.events("mail") };
}
