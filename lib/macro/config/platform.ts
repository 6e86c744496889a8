import { UsageError } from "../../base/mod.ts";
import type { MacroContext } from "../macro_context.ts";
import { architectures } from "./architectures.ts";
import type { Rpmrc } from "./rpmrc.ts";

/** The machine that packages are built for, and the one that they are built on. */
export interface Platform {
  /** The value of `%_target_cpu`. */
  cpu: string;
  /** The value of `%_target_os`, in lower case. */
  os: string;
  /** This machine's CPU, by its canonical name. */
  hostCpu: string;
  /** `Linux` on any host, unless an rpmrc file renames it. */
  hostOs: string;
  /** What this machine builds for when no target is given. */
  buildCpu: string;
  buildOs: string;
}

const ORIGIN = { origin: { file: "<platform>" } };

/** Reads a target (`CPU`, `CPU-OS`, `CPU-VENDOR-OS`, with or without `-gnu`). */
export function resolvePlatform(rc: Rpmrc, target?: string): Platform {
  const hostCpu = rc.canonical("arch", Deno.build.arch).name;
  const hostOs = rc.canonical("os", "Linux").name;
  const buildCpu = rc.get("buildarchtranslate", hostCpu) ?? hostCpu;
  const buildOs = rc.get("buildostranslate", hostOs) ?? hostOs;
  if (target !== undefined && !/^\w+(-[\w.]+)*$/.test(target)) {
    throw new UsageError(`Bad target "${target}". Give one, such as aarch64 or x86_64-linux`);
  }
  const [cpu, ...rest] = (target ?? hostCpu).toLowerCase().replace(/-gnu$/, "").split("-");
  return { cpu, os: rest.at(-1) ?? hostOs.toLowerCase(), hostCpu, hostOs, buildCpu, buildOs };
}

/** Defines the macros that name the target. */
export function defineTarget(context: MacroContext, { cpu, os }: Platform): void {
  context.set("_target", `${cpu}-${os}`, ORIGIN);
  context.set("_target_cpu", cpu, ORIGIN);
  context.set("_target_os", os, ORIGIN);
}

/** Defines what rpm's platform file would. Like rpm, it has nothing for a CPU it does not know. */
export function definePlatform(context: MacroContext, { cpu, os, hostCpu }: Platform): void {
  const arch = architectures().get(cpu);
  const [name, bits] = arch?.isa.split("-") ?? [];
  const values: Record<string, string> = {
    _host_cpu: hostCpu,
    _os: os,
    _lib: bits === "64" ? "lib64" : "lib",
    _isa: "%{?__isa:(%{__isa})}",
    optflags: "-O2 -g",
    ...(arch || cpu === "noarch") && {
      _arch: arch?.base ?? cpu,
      _build_arch: arch?.base ?? cpu,
      _gnu: "-gnu",
      _target_platform: "%{_target_cpu}-%{_vendor}-%{_target_os}",
    },
    ...arch && { __isa_name: name, __isa_bits: bits, __isa: "%{__isa_name}-%{__isa_bits}" },
  };
  for (const [macro, body] of Object.entries(values)) context.set(macro, body, ORIGIN);
}

/**
 * Does to a layer what `BuildArch` does. Only `%_target_cpu` changes: as in rpm, `%_arch`,
 * `%_isa`, `%_lib` and `%optflags` stay those of `--target`.
 */
export function retarget(layer: MacroContext, cpu: string): void {
  layer.set("_target_cpu", cpu, ORIGIN);
}
