import { decodeBytes, reasonOf } from "../../base/mod.ts";
import type { LuaStream, LuaValue } from "./machine.ts";
import type { LuaSystem } from "./system.ts";

/** Functions that the Lua scripts call by name, having checked the arguments' types. */
export type HostCalls = Record<string, (...args: never[]) => LuaValue[] | void>;

/** What `SystemCalls` needs from its session. */
export interface SystemAccess {
  exec: boolean;
  env: Record<string, string>;
  cwd?: string;
  mayRead(path: string): boolean;
  /** Makes the running chunk's result unknown. */
  refuse(reason: string): void;
  /** Takes what Lua or its children write to standard output (1) or error (2). */
  output(fd: number, text: string): void;
}

/** Linux's numbers, which scripts compare against. */
const ERRNO: Record<string, number> = {
  EPERM: 1,
  ENOENT: 2,
  EIO: 5,
  EACCES: 13,
  EEXIST: 17,
  EXDEV: 18,
  ENOTDIR: 20,
  EISDIR: 21,
  EINVAL: 22,
  ENOSPC: 28,
  EROFS: 30,
  ENOTEMPTY: 39,
  ELOOP: 40,
};
const MAX_OPEN_FILES = 256;

function failure(code: string, message: string): Error {
  return Object.assign(new Error(message), { code });
}

function memoryStream(bytes: Uint8Array, write: (data: Uint8Array) => void): LuaStream {
  let at = 0;
  return {
    readSync(into) {
      const part = bytes.subarray(at, at + into.length);
      into.set(part);
      at += part.length;
      return part.length;
    },
    writeSync: (data) => (write(data), data.length),
    seekSync: (offset, whence) => at = offset + [0, at, bytes.length][whence],
    close() {},
  };
}

/** A session's files, processes, working folder and environment, within its policy. */
export class SystemCalls {
  readonly streams = new Map<number, LuaStream>();
  readonly #system: LuaSystem;
  readonly #access: SystemAccess;
  #env: Record<string, string>;
  #cwd?: string;
  #nextFd = 3;

  constructor(system: LuaSystem, access: SystemAccess) {
    this.#system = system;
    this.#access = access;
    this.#env = access.env;
    this.#cwd = access.cwd;
    for (const fd of [0, 1, 2]) {
      const write = (data: Uint8Array) => access.output(fd, decodeBytes(data));
      this.streams.set(fd, memoryStream(new Uint8Array(), write));
    }
  }

  /** Closes the files that Lua left open. */
  close(): void {
    for (const stream of this.streams.values()) stream.close();
    this.streams.clear();
  }

  /** Makes a call. A failure gives nil, the message and the error number. */
  call(name: string, args: LuaValue[]): LuaValue[] {
    try {
      return this.#calls[name](...args as never[]) ?? [0];
    } catch (error) {
      const missing = error instanceof Deno.errors.NotFound;
      const code = missing ? "ENOENT" : (error as { code?: string }).code;
      if (!code) throw error;
      return [undefined, missing ? "No such file or directory" : reasonOf(error), ERRNO[code] ?? 5];
    }
  }

  #path(path: string): string {
    if (path === "" || path.includes("\0")) throw failure("ENOENT", "No such file or directory");
    return path.startsWith("/") ? path : `${this.#cwd ??= this.#system.cwd()}/${path}`;
  }

  #needExec(reason: string): void {
    if (this.#access.exec) return;
    this.#access.refuse(reason);
    throw failure("EACCES", "Permission denied");
  }

  #forWriting(path: string): string {
    this.#needExec(`changes "${path}"`);
    return this.#path(path);
  }

  #forReading(path: string): string {
    if (this.#access.exec || path === "/dev/null") return this.#path(path);
    const real = this.#system.realPathSync(this.#path(path));
    const { isFile, isDirectory } = this.#system.statSync(real);
    // Reading a pipe or a device could block for ever.
    if (!(isFile || isDirectory) || !this.#access.mayRead(real)) {
      this.#needExec(`reads "${path}"`);
    }
    return real;
  }

  #list(path: string): string[] {
    return [...this.#system.readDirSync(this.#forReading(path))].map(({ name }) => name).sort();
  }

  #adopt(open: () => LuaStream): LuaValue[] {
    if (this.streams.size >= MAX_OPEN_FILES) return [undefined, "Too many open files", 24];
    this.streams.set(this.#nextFd, open());
    return [String(this.#nextFd++)];
  }

  #open(path: string, mode: string): LuaStream {
    const [create, both] = [mode[0] !== "r", mode.includes("+")];
    const write = create || both;
    return this.#system.openSync(write ? this.#forWriting(path) : this.#forReading(path), {
      read: !create || both,
      write,
      create,
      createNew: mode.includes("x"),
      truncate: mode[0] === "w",
      append: mode[0] === "a",
    });
  }

  #run(argv: string[], shown: string, stdin?: string): Deno.CommandOutput {
    this.#needExec(`runs "${shown}"`);
    const cwd = this.#path(".");
    return this.#system.run({ argv, cwd, env: this.#env, stdin: stdin && this.#path(stdin) });
  }

  #deliver(fd: number, data: Uint8Array, path?: string): void {
    if (path === undefined) return this.#access.output(fd, decodeBytes(data));
    const file = this.#open(path, "a");
    try {
      for (let at = 0; at < data.length;) at += file.writeSync(data.subarray(at));
    } finally {
      file.close();
    }
  }

  readonly #calls: HostCalls = {
    open: (path: string, mode: string) => this.#adopt(() => this.#open(path, mode)),
    dir: (path: string) => [this.#list(path)],
    stat: (path: string, follow: boolean) => {
      const info = this.#system[follow ? "statSync" : "lstatSync"](this.#path(path));
      const { mode, ino, dev, nlink, uid, gid, size } = info;
      const [atime, mtime, ctime] = [info.atime, info.mtime, info.ctime]
        .map((time) => Math.floor(Number(time) / 1000));
      return [{ mode, ino, dev, nlink, uid, gid, size, atime, mtime, ctime } as LuaValue];
    },
    readlink: (path: string) => [this.#system.readLinkSync(this.#path(path))],
    getcwd: () => [this.#cwd ?? this.#system.cwd()],
    chdir: (path: string) => {
      this.#system.statSync(`${this.#path(path)}/.`);
      this.#cwd = this.#system.realPathSync(this.#path(path));
    },
    getenv: (name?: string) => {
      if (name === undefined) return [this.#env];
      return [Object.hasOwn(this.#env, name) ? this.#env[name] : undefined];
    },
    setenv: (name: string, value?: string) => {
      this.#env = { ...this.#env, [name]: value ?? "" };
      if (value === undefined) delete this.#env[name];
    },
    ids: () => {
      const [uid, gid] = [Deno.uid() ?? 0, Deno.gid() ?? 0];
      return [{ uid, gid, euid: uid, egid: gid, pid: Deno.pid, ppid: Deno.ppid }];
    },
    uname: () => [{
      s: Deno.build.os.replace(/^./, (first) => first.toUpperCase()),
      m: Deno.build.arch,
      n: Deno.hostname(),
      r: Deno.osRelease(),
    }],
    umask: () => [Deno.umask()],
    mkdir: (path: string) => this.#system.mkdirSync(this.#forWriting(path)),
    remove: (path: string) => this.#system.removeSync(this.#forWriting(path)),
    rename: (from: string, to: string) =>
      this.#system.renameSync(this.#forWriting(from), this.#forWriting(to)),
    link: (from: string, to: string) =>
      this.#system.linkSync(this.#path(from), this.#forWriting(to)),
    symlink: (target: string, path: string) =>
      this.#system.symlinkSync(target, this.#forWriting(path)),
    chmod: (path: string, mode: number) => this.#system.chmodSync(this.#forWriting(path), mode),
    chown: (path: string, uid: number, gid: number) =>
      this.#system.chownSync(this.#forWriting(path), uid, gid),
    utime: (path: string, mtime: number, atime: number) =>
      this.#system.utimeSync(this.#forWriting(path), atime, mtime),
    spawn: (stdin: string, stdout: string, stderr: string, ...argv: string[]) => {
      const result = this.#run(argv, argv.join(" "), stdin);
      this.#deliver(1, result.stdout, stdout);
      this.#deliver(2, result.stderr, stderr);
      return [result.signal ? result.code - 128 : result.code, result.signal !== null];
    },
    popen: (command: string) => {
      const result = this.#run(["/bin/sh", "-c", command], command);
      this.#deliver(2, result.stderr);
      const opened = this.#adopt(() => memoryStream(result.stdout, () => {}));
      return opened[0] ? [opened[0], result.code] : opened;
    },
  };
}
