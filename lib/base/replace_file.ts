import { fileError, RpmkitError } from "./errors.ts";
import { statIfExists } from "./read_file.ts";

/** Writes every byte, however many calls that takes. */
export function writeAll(sink: { writeSync(bytes: Uint8Array): number }, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length;) at += sink.writeSync(bytes.subarray(at));
}

/** An unused hidden name in the folder of `path`, for a file that will be renamed to it. */
export function temporaryName(path: string): string {
  const folder = path.slice(0, path.lastIndexOf("/") + 1);
  return `${folder}.rpmkit-${Deno.pid}-${Math.random().toString(36).slice(2)}`;
}

/**
 * A file that takes its name only when complete. A file already there hands on its mode and
 * owner, and a symlink there stays: its target is replaced.
 */
export class AtomicFile {
  /** The open temporary file. */
  readonly file: Deno.FsFile;
  readonly #target: string;
  readonly #temporary: string;
  readonly #old: Deno.FileInfo | undefined;
  #open = true;

  constructor(path: string) {
    this.#old = statIfExists(path);
    if (this.#old && !this.#old.isFile) {
      throw new RpmkitError("Cannot replace it: it is not a regular file", {
        place: { file: path },
      });
    }
    try {
      this.#target = this.#old ? Deno.realPathSync(path) : path;
      this.#temporary = temporaryName(this.#target);
      const mode = this.#old ? 0o600 : 0o666;
      this.file = Deno.openSync(this.#temporary, {
        createNew: true,
        read: true,
        write: true,
        mode,
      });
    } catch (error) {
      throw fileError(error, "write it", path);
    }
  }

  /** Puts the file in place. */
  commit(): void {
    if (this.#old) {
      const { uid, gid, mode } = this.#old;
      const made = this.file.statSync();
      if (made.uid !== uid || made.gid !== gid) this.#chown(uid, gid) || this.#chown(null, gid);
      Deno.chmodSync(this.#temporary, mode! & 0o7777);
      // The old content is about to go, so the new must be on the disk first.
      this.file.syncDataSync();
    }
    Deno.renameSync(this.#temporary, this.#target);
    this.#open = false;
    this.file.close();
  }

  /** Removes the temporary file. After {@link commit} it does nothing, so it suits `finally`. */
  discard(): void {
    if (!this.#open) return;
    this.#open = false;
    this.file.close();
    Deno.removeSync(this.#temporary);
  }

  /** Only root may give a file away; anyone else keeps as much of the ownership as they can. */
  #chown(uid: number | null, gid: number | null): boolean {
    try {
      Deno.chownSync(this.#temporary, uid, gid);
      return true;
    } catch (error) {
      if (error instanceof Deno.errors.PermissionDenied) return false;
      throw error;
    }
  }
}

/** Replaces or creates a file atomically (and synchronously); see {@link AtomicFile}. */
export function replaceFile(path: string, bytes: Uint8Array): void {
  const output = new AtomicFile(path);
  try {
    writeAll(output.file, bytes);
    output.commit();
  } catch (error) {
    throw fileError(error, "write it", path);
  } finally {
    output.discard();
  }
}
