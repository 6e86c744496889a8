import { RpmkitError } from "../../base/mod.ts";
import { exists } from "../config/search_path.ts";
import type { MacroContext } from "../macro_context.ts";
import type { Builtin } from "../definition.ts";
import { getVariable } from "../policy.ts";
import { excerpt } from "../unknown.ts";
import { unary } from "./unary.ts";

/** The version of rpm whose language this is. */
export const RPM_VERSION = "6.0.2";

/** The memory that one build task is taken to need, in MiB, unless a macro says otherwise. */
const DEFAULT_TASK_SIZE = 512;

const XDG_DEFAULTS: Record<string, string> = {
  cache: ".cache",
  config: ".config",
  data: ".local/share",
  state: ".local/state",
};

function xdg(kind: string, { policy }: MacroContext): string {
  if (!Object.hasOwn(XDG_DEFAULTS, kind)) {
    throw new RpmkitError(`%xdg takes cache, config, data or state, not "${excerpt(kind)}"`);
  }
  return getVariable(policy, `XDG_${kind.toUpperCase()}_HOME`) ||
    `${getVariable(policy, "HOME") ?? ""}/${XDG_DEFAULTS[kind]}`;
}

function countCpus(context: MacroContext, [kind = "total"]: string[]): string {
  const total = navigator.hardwareConcurrency;
  if (kind === "total") return String(total);
  if (kind !== "proc" && kind !== "thread") {
    throw new RpmkitError(`%getncpus takes total, proc or thread, not "${excerpt(kind)}"`);
  }
  const taskSize = Number(context.expand(`%{?_smp_tasksize_${kind}}`)) || DEFAULT_TASK_SIZE;
  const tasks = Math.floor(Deno.systemMemoryInfo().total / 2 ** 20 / taskSize);
  return String(Math.max(1, Math.min(total, tasks)));
}

/** The built-ins that ask about the machine. */
export function machineBuiltins(): Record<string, Builtin> {
  return {
    exists: unary((path) => exists(path) ? "1" : "0"),
    getenv: unary((name, { policy }) => getVariable(policy, name) ?? ""),
    xdg: unary(xdg),
    getncpus: { takes: "optional", run: countCpus },
    getconfdir: {
      takes: "nothing",
      run: ({ policy }) => getVariable(policy, "RPM_CONFIGDIR") || "/usr/lib/rpm",
    },
    rpmversion: { takes: "nothing", run: () => RPM_VERSION },
    uncompress: unary((path, context) => path && `${context.expand("%__rpmuncompress")} ${path}`),
  };
}
