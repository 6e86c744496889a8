import { encodeText } from "../../base/mod.ts";

/** Linux's capabilities, in the order of their numbers. */
const NAMES = "chown dac_override dac_read_search fowner fsetid kill setgid setuid setpcap " +
  "linux_immutable net_bind_service net_broadcast net_admin net_raw ipc_lock ipc_owner " +
  "sys_module sys_rawio sys_chroot sys_ptrace sys_pacct sys_admin sys_boot sys_nice " +
  "sys_resource sys_time sys_tty_config mknod lease audit_write audit_control setfcap " +
  "mac_override mac_admin syslog wake_alarm block_suspend audit_read perfmon bpf " +
  "checkpoint_restore";

const PATH_MAX = 4096;
const ENODATA = 61;
const ENOTSUP = 95;

type Sets = Record<"e" | "i" | "p", bigint>;

/** The sets that a text such as `cap_net_raw=ep` means, unless it is not understood. */
function parseSets(text: string): Sets | undefined {
  const sets: Sets = { e: 0n, i: 0n, p: 0n };
  if (text === "") return sets;
  const names = NAMES.split(" ").map((name) => `cap_${name}`);
  for (const clause of text.toLowerCase().match(/\S+/g) ?? []) {
    const parts = /^([\w,]*)((?:[=+-][eip]*)+)$/.exec(clause);
    if (!parts) return undefined;
    let bits = 0n;
    for (const name of (parts[1] || "all").split(",")) {
      const number = /^\d\d?$/.test(name) ? Number(name) : names.indexOf(name);
      if (name === "all") bits |= (1n << BigInt(names.length)) - 1n;
      else if (number < 0) return undefined;
      else bits |= 1n << BigInt(number);
    }
    for (const action of parts[2].match(/[=+-][eip]*/g)!) {
      for (const set of ["e", "i", "p"] as const) {
        if (action.includes(set)) {
          sets[set] = action[0] === "-" ? sets[set] & ~bits : sets[set] | bits;
        } else if (action[0] === "=") sets[set] &= ~bits;
      }
    }
  }
  return sets;
}

/** Whether a `security.capability` value grants what a text says. Undefined for a strange text. */
export function capabilitiesMatch(stored: Uint8Array, text: string): boolean | undefined {
  const wanted = parseSets(text);
  if (!wanted) return undefined;
  if (stored.length === 0) return !(wanted.e | wanted.i | wanted.p);
  const view = new DataView(stored.buffer, stored.byteOffset, stored.length);
  const word = (n: number): bigint =>
    4 * n + 4 > stored.length ? 0n : BigInt(view.getUint32(4 * n, true));
  const permitted = word(1) | word(3) << 32n;
  const inheritable = word(2) | word(4) << 32n;
  const effective = word(0) & 1n ? permitted | inheritable : 0n;
  return wanted.p === permitted && wanted.i === inheritable && wanted.e === effective;
}

/** Reads files' capabilities. */
export interface CapabilityReader extends Disposable {
  /** The stored value, valid until the next call: empty for none, undefined if unreadable. */
  read(path: string): Uint8Array | undefined;
}

/** Deno has no call for extended attributes, so this needs Linux's C library. */
export function openCapabilityReader(): CapabilityReader | undefined {
  if (Deno.build.os !== "linux") return undefined;
  try {
    const libc = Deno.dlopen("libc.so.6", {
      lgetxattr: { parameters: ["buffer", "buffer", "buffer", "usize"], result: "i32" },
      __errno_location: { parameters: [], result: "pointer" },
    });
    const errno = new Deno.UnsafePointerView(libc.symbols.__errno_location()!);
    const name = encodeText("security.capability\0");
    const value = new Uint8Array(64);
    const encoder = new TextEncoder();
    const location = new Uint8Array(PATH_MAX);
    const none = new Uint8Array(0);
    return {
      read(path) {
        const { read } = encoder.encodeInto(`${path}\0`, location);
        if (read <= path.length) return undefined;
        const size = libc.symbols.lgetxattr(location, name, value, 64n);
        if (size >= 0) return value.subarray(0, size);
        const code = errno.getInt32();
        return code === ENODATA || code === ENOTSUP ? none : undefined;
      },
      [Symbol.dispose]: () => libc.close(),
    };
  } catch {
    return undefined;
  }
}
