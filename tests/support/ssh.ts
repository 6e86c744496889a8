import { needs } from "./needs.ts";
import { runProgram } from "./run.ts";
import { tempDir } from "./temp_dir.ts";

const SSHD = "/usr/sbin/sshd";

/** Test options for whatever uses {@link sshServer}. */
export const needsSsh = () => needs(SSHD, "ssh", "ssh-keygen");

/**
 * OpenSSH's server on a free port of 127.0.0.1, with its own keys and home folder:
 * `await using server = await sshServer()`. With `configFile`, ssh logs in and reads nothing of
 * the user's. Each connection is relayed to an `sshd -i`, so that it can be counted and cut.
 */
export async function sshServer() {
  // As root, sshd needs this empty folder, which is otherwise made when its service starts.
  if (Deno.uid() === 0) Deno.mkdirSync("/run/sshd", { recursive: true, mode: 0o755 });
  const dir = tempDir();
  const home = dir.join("home");
  Deno.mkdirSync(home);
  for (const key of ["host", "user"]) {
    await runProgram("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", dir.join(key)]);
  }
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const { port } = listener.addr;
  const serverConfig = dir.write(
    "sshd_config",
    `HostKey "${dir.join("host")}"
AuthorizedKeysFile "${dir.join("authorized_keys")}"
AuthenticationMethods publickey
KexAlgorithms curve25519-sha256
StrictModes no
UsePAM no
PermitUserRC no
SetEnv "HOME=${home}"
ForceCommand cd && echo Welcome && exec sh -c "$SSH_ORIGINAL_COMMAND"
`,
  );
  const configFile = dir.write(
    "ssh_config",
    `HostName 127.0.0.1
Port ${port}
IdentityFile "${dir.join("user")}"
IdentitiesOnly yes
IdentityAgent none
UserKnownHostsFile "${dir.join("known_hosts")}"
GlobalKnownHostsFile /dev/null
StrictHostKeyChecking yes
BatchMode yes
`,
  );

  const open = new Set<Deno.Conn>();
  const hangUp = (connection: Deno.Conn) => {
    try {
      if (open.delete(connection)) connection.close();
    } catch { /* Its streams have closed it. */ }
  };
  async function relay(connection: Deno.Conn) {
    open.add(connection);
    const args = ["-i", "-e", "-f", serverConfig];
    const sshd = new Deno.Command(SSHD, { args, stdin: "piped", stdout: "piped", stderr: "null" })
      .spawn();
    const replies = sshd.stdout.pipeTo(connection.writable).catch(() => {});
    const writer = sshd.stdin.getWriter();
    let received = 0;
    try {
      for await (const chunk of connection.readable) {
        if ((received += chunk.length) > server.dropAfter) break;
        await writer.write(chunk);
      }
    } catch { /* One side has gone. */ }
    hangUp(connection);
    await writer.close().catch(() => {});
    await Promise.all([replies, sshd.status]);
  }
  const relays: Promise<void>[] = [];
  const accepting = (async () => {
    for await (const connection of listener) {
      server.connections++;
      connection.setNoDelay(true);
      relays.push(relay(connection));
    }
  })();

  const server = {
    host: "127.0.0.1",
    port,
    configFile,
    home,
    connections: 0,
    /** A connection is cut once the client has sent this many bytes. */
    dropAfter: Infinity,
    allowLogin: (allow: boolean) => dir.write("authorized_keys", allow ? dir.read("user.pub") : ""),
    /** Gives the client the server's key, or another one, as the known key of the host. */
    knowHostKey: (right: boolean) =>
      dir.write("known_hosts", `[127.0.0.1]:${port} ${dir.read(right ? "host.pub" : "user.pub")}`),
    async dropConnections() {
      open.forEach(hangUp);
      await Promise.all(relays);
    },
    async [Symbol.asyncDispose]() {
      listener.close();
      await accepting;
      await server.dropConnections();
      dir[Symbol.dispose]();
    },
  };
  server.allowLogin(true);
  server.knowHostKey(true);
  return server;
}
