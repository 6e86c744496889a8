import { fileError, RpmkitError } from "../../base/mod.ts";

/** How long to pause between tries for a lock that another process holds. */
export const LOCK_RETRY_MS = 100;

const O_RDWR = 2;
const LINUX = { O_CLOEXEC: 0x80000, F_OFD_SETLK: 37, F_WRLCK: 1, busy: [11, 13] } as const;
const DARWIN = { O_CLOEXEC: 0x1000000, F_TLOCK: 2, busy: [35, 13] } as const;

/**
 * Takes rpm's transaction lock, and gives the function that releases it. Where it is held, this
 * calls `onWait` once and waits, or without `onWait` throws.
 *
 * rpm's is a record lock, which the `flock` behind Deno's own locks does not exclude, so it comes
 * from libc. On Linux it belongs to the open file: closing another handle does not release it.
 */
export async function takeTransactionLock(file: string, onWait?: () => void): Promise<() => void> {
  const refusal = (reason: string): RpmkitError =>
    new RpmkitError(`Cannot take the transaction lock: ${reason}`, { place: { file } });
  const linux = Deno.build.os === "linux";
  if (!linux && Deno.build.os !== "darwin") throw refusal("this needs Linux or macOS");
  try {
    Deno.openSync(file, { read: true, write: true, create: true, mode: 0o644 }).close();
  } catch (error) {
    throw fileError(error, "create the transaction lock", file);
  }
  const system = linux ? LINUX : DARWIN;
  const library = Deno.dlopen(linux ? "libc.so.6" : "libSystem.B.dylib", {
    open: { parameters: ["buffer", "i32"], result: "i32" },
    close: { parameters: ["i32"], result: "i32" },
    fcntl: { parameters: ["i32", "i32", "buffer"], result: "i32" },
    lockf: { parameters: ["i32", "i32", "i64"], result: "i32" },
    errno: { name: linux ? "__errno_location" : "__error", parameters: [], result: "pointer" },
  });
  const libc = library.symbols;
  const errno = new Deno.UnsafePointerView(libc.errno()!);
  const fd = libc.open(new TextEncoder().encode(`${file}\0`), O_RDWR | system.O_CLOEXEC);
  const release = (): void => {
    if (fd >= 0) libc.close(fd);
    library.close();
  };
  // A `struct flock` whose other fields are zero covers the whole file.
  const request = new Int16Array(16).fill(LINUX.F_WRLCK, 0, 1);
  const tryLock = (): number =>
    linux ? libc.fcntl(fd, LINUX.F_OFD_SETLK, request) : libc.lockf(fd, DARWIN.F_TLOCK, 0n);
  try {
    if (fd < 0) throw refusal(`system error ${errno.getInt32()}`);
    for (let tries = 0; tryLock() !== 0; tries++) {
      const code = errno.getInt32();
      if (!system.busy.some((busy) => busy === code)) throw refusal(`system error ${code}`);
      if (!onWait) throw refusal("another transaction is running. Try again when it has ended");
      if (tries === 0) onWait();
      await new Promise((resume) => setTimeout(resume, LOCK_RETRY_MS));
    }
  } catch (error) {
    release();
    throw error;
  }
  return release;
}
