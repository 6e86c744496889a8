import { RpmkitError, statIfExists } from "../../base/mod.ts";

/** The package architectures that each kind of processor runs. */
const NATIVE_ARCHES: Record<string, RegExp> = {
  x86_64: /^(?:x86_64(?:_v\d)?|amd64|ia32e|em64t|i[3-6]86|athlon|geode|pentium\d)$/,
  aarch64: /^(?:aarch64|arm.*)$/,
};

function findChroot(): string | undefined {
  return ["/usr/sbin", "/usr/bin", "/sbin", "/bin", "/run/current-system/sw/bin"]
    .map((folder) => `${folder}/chroot`).find((path) => statIfExists(path)?.isFile);
}

/** The command line that runs `argv` inside a root, in its top folder. */
export function inRoot(root: string, argv: readonly string[]): string[] {
  if (root === "/") return [...argv];
  const chroot = findChroot();
  if (!chroot) throw new RpmkitError("chroot is not installed");
  return [chroot, root, ...argv];
}

/** Why no program can run inside a root, if none can. */
export function chrootObstacle(root: string): string | undefined {
  if (root === "/") return undefined;
  if (Deno.uid() !== 0) return "only the superuser may run programs inside a root";
  const chroot = findChroot();
  if (!chroot) return "chroot is not installed";
  const options = { args: ["/", "/bin/sh", "-c", ":"], stdin: "null" } as Deno.CommandOptions;
  return new Deno.Command(chroot, options).outputSync().success
    ? undefined
    : "this process is not permitted to use chroot";
}

/** Whether this machine runs an architecture's programs, by itself or through QEMU. */
export function runsArch(arch: string): boolean {
  if (arch === "noarch" || NATIVE_ARCHES[Deno.build.arch]?.test(arch)) return true;
  const emulator = arch.replace(/^armv.*/, "arm").replace(/^i[3-6]86$/, "i386");
  return statIfExists(`/proc/sys/fs/binfmt_misc/qemu-${emulator}`) !== undefined;
}
