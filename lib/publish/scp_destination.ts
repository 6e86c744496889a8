import { decodeBytes, RpmkitError } from "../base/mod.ts";
import type { Destination } from "./destination.ts";

/** How to reach a host. What is left out comes from the user's OpenSSH configuration. */
export interface ScpOptions {
  host: string;
  user?: string;
  port?: number;
  /** Where uploads land before they are moved into place; by default, the home folder. */
  connectionDir?: string;
  identityFile?: string;
  configFile?: string;
  /** Settings for `ssh -o`, each `Name=value`. */
  options?: string[];
}

/** A server is probed after this many silent seconds; ssh gives up after three probes. */
const ALIVE_SECONDS = 30;
/** The longest folder for the control socket that keeps its path within the system's limit. */
const MAX_SOCKET_FOLDER_BYTES = 70;
/** Sets our output apart from whatever the account's start-up files print. */
const MARK = "rpmkit-output:";

/**
 * Stores standard input in $1 and, if all $2 bytes came, moves it to $4 in the folder $3, then to
 * $5. The first move may be a copy between file systems; the second is a rename.
 */
const UPLOAD_SCRIPT = [
  `set -e`,
  `trap 'rm -f "$1" "$4"' EXIT`,
  `trap 'exit 1' HUP PIPE TERM`,
  `mkdir -p "\${1%/*}/" "$3"`,
  `if [ -d "$5" ]; then echo "$5 is a folder" >&2; exit 1; fi`,
  `cat >"$1"`,
  `[ $(wc -c <"$1") -eq "$2" ] || { echo "the file came incomplete" >&2; exit 1; }`,
  `mv -f "$1" "$4"`,
  `mv -f "$4" "$5"`,
].join("; ");

const LIST_SCRIPT = [
  `printf ${MARK}`,
  `[ -e "$1" ] || exit 0`,
  `cd "$1" && ls >/dev/null || exit`,
  `for f in * .*; do if [ -f "./$f" ]; then printf '%s/' "$f"; fi; done`,
].join("; ");

/** Quotes for any login shell: fish reads `\`, and csh `!`, even between single quotes. */
function quoteRemote(word: string): string {
  if (word.includes("\0")) throw new RpmkitError(`${JSON.stringify(word)} holds a NUL character`);
  return `'${word.replace(/['\\!]/g, "'\\$&'")}'`;
}

/** The command line that has the remote `sh` run a script, with the words as its $1, $2… */
function remoteCommand(script: string, words: string[] = []): string {
  return `exec sh -c ${[script, "sh", ...words].map(quoteRemote).join(" ")}`;
}

/** A path that cannot be read as an option. Sessions start in the home folder, which `~` names. */
function remoteFolder(folder: string): string {
  return folder.startsWith("/") ? folder : `./${folder.replace(/^~(\/|$)/, "")}`;
}

function remoteFile(folder: string, name: string): string {
  if (/^\.{0,2}$|\//.test(name)) throw new RpmkitError(`${JSON.stringify(name)} is no file name`);
  return `${remoteFolder(folder)}/${name}`;
}

/** The arguments of ssh up to its command. Of two values for a setting, ssh takes the first. */
function sshArguments(settings: ScpOptions): string[] {
  const { host, user, port, identityFile, configFile, options = [] } = settings;
  // The user's ProxyCommand may hand both names to a shell.
  if (!/^\w[\w.:%@+-]*$|^::[\w.:]+$/.test(host)) {
    throw new RpmkitError(`${JSON.stringify(host)} is no host name`);
  }
  if (user && !/^[\p{L}\w][\p{L}\w.@+-]*$/u.test(user)) {
    throw new RpmkitError(`${JSON.stringify(user)} is no user name`);
  }
  const fixed = ["ControlPersist=no", "RemoteCommand=none", "ClearAllForwardings=yes"];
  return [
    "-T",
    ...[...fixed, ...options, `ServerAliveInterval=${ALIVE_SECONDS}`].flatMap((o) => ["-o", o]),
    ...configFile ? ["-F", configFile] : [],
    ...identityFile ? ["-i", identityFile] : [],
    ...user ? ["-l", user] : [],
    ...port === undefined ? [] : ["-p", String(port)],
    "--",
    host,
  ];
}

function startSsh(args: string[]): Deno.ChildProcess {
  try {
    return new Deno.Command("ssh", { args, stdin: "piped", stdout: "piped", stderr: "piped" })
      .spawn();
  } catch (cause) {
    throw new RpmkitError("cannot run ssh: is the OpenSSH client installed?", { cause });
  }
}

function oneLine(text: string): string {
  return text.trim().replace(/\s*[\r\n]\s*/g, "; ");
}

/** One login, shared by every remote command. */
interface Connection {
  /** Runs a command and gives its output; `what` names the action in an error. */
  execute(what: string, command: string, input?: ReadableStream<Uint8Array>): Promise<string>;
  close(): Promise<void>;
}

async function makeSocketFolder(): Promise<string> {
  const folder = await Deno.makeTempDir({ prefix: "rpmkit-ssh-" });
  if (folder.length <= MAX_SOCKET_FOLDER_BYTES && /^[\w/.-]+$/.test(folder)) return folder;
  await Deno.remove(folder);
  return await Deno.makeTempDir({ prefix: "rpmkit-ssh-", dir: "/tmp" });
}

/** Waits for the mark or the end of the stream, and says if the mark came. Drops the rest. */
async function awaitMark(stream: ReadableStream<Uint8Array>): Promise<boolean> {
  let text = "";
  for await (const chunk of stream.values({ preventCancel: true })) {
    text = text.slice(-MARK.length) + decodeBytes(chunk);
    if (text.includes(MARK)) break;
  }
  stream.pipeTo(new WritableStream()).catch(() => {});
  return text.includes(MARK);
}

async function connect(settings: ScpOptions): Promise<Connection> {
  const { host } = settings;
  const target = sshArguments(settings);
  const folder = await makeSocketFolder();
  const socket = ["-S", `${folder}/s`];
  let master: Deno.ChildProcess;
  try {
    // The master waits for the end of its input, so it cannot outlive this process.
    master = startSsh([...socket, "-M", ...target, remoteCommand(`echo ${MARK}; exec cat`)]);
  } catch (error) {
    await Deno.remove(folder);
    throw error;
  }
  const messages = new Response(master.stderr).text();
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> =>
    closing ??= (async (): Promise<void> => {
      await master.stdin.close().catch(() => {});
      try {
        master.kill();
      } catch { /* It has ended already. */ }
      await Promise.all([master.status, messages]);
      await Deno.remove(folder, { recursive: true });
    })();
  if (!await awaitMark(master.stdout)) {
    await master.status;
    await close();
    const reason = oneLine(await messages) || "the account runs no shell commands";
    throw new RpmkitError(`cannot log in to ${host}: ${reason}`);
  }

  // Without its master, ssh would log in anew; a proxy that always fails prevents that.
  const shared = [...socket, "-o", "ControlMaster=no", "-o", "ProxyCommand=false", ...target];
  return {
    close,
    async execute(what, command, input = ReadableStream.from([])): Promise<string> {
      const child = startSsh([...shared, command]);
      // Input that is cut short, for whatever reason, shows in the command's status.
      const sent = input.pipeTo(child.stdin).catch(() => {});
      const [{ code, stdout, stderr }] = await Promise.all([child.output(), sent]);
      if (code === 0) return decodeBytes(stdout);
      const said = oneLine(decodeBytes(stderr));
      const reason = code === 255
        ? `the connection was lost or the command broke off${said && ` (${said})`}`
        : `${said && `${said}; `}exit status ${code}`;
      throw new RpmkitError(`cannot ${what} on ${host}: ${reason}`);
    },
  };
}

/**
 * A host reached through the user's OpenSSH, over one connection. Files travel as the input of a
 * remote `sh`, which needs no SFTP subsystem and leaves no name for `scp` to expand.
 */
export async function scpDestination(settings: ScpOptions): Promise<Destination> {
  const { execute, close } = await connect(settings);
  return {
    async upload(localPath: string, folder: string, name: string): Promise<void> {
      const final = remoteFile(folder, name);
      const hidden = `.rpmkit-${crypto.randomUUID()}`;
      const command = remoteCommand(UPLOAD_SCRIPT, [
        remoteFile(settings.connectionDir ?? "", `${hidden}.upload`),
        String((await Deno.stat(localPath)).size),
        remoteFolder(folder),
        remoteFile(folder, `${hidden}.part`),
        final,
      ]);
      await execute(`store ${name} in ${folder}`, command, (await Deno.open(localPath)).readable);
    },
    async list(folder: string): Promise<string[]> {
      const command = remoteCommand(LIST_SCRIPT, [remoteFolder(folder)]);
      const output = await execute(`list ${folder}`, command);
      return output.slice(output.indexOf(MARK) + MARK.length).split("/").slice(0, -1);
    },
    async remove(folder: string, name: string): Promise<void> {
      const command = remoteCommand(`rm -f "$1"`, [remoteFile(folder, name)]);
      await execute(`remove ${name} from ${folder}`, command);
    },
    async run(command: string, folder: string): Promise<void> {
      const line = remoteCommand(`cd "$1" && exec sh -c "$2"`, [remoteFolder(folder), command]);
      await execute(`run the command in ${folder}`, line);
    },
    close,
  };
}
