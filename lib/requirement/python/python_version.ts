import { RpmkitError } from "../../base/mod.ts";

/** A PEP 440 version, normalised. Its numbers have no upper limit. */
export interface PythonVersion {
  epoch: bigint;
  release: bigint[];
  pre?: { phase: "a" | "b" | "rc"; number: bigint };
  post?: bigint;
  dev?: bigint;
  local?: (bigint | string)[];
}

const PHASES: Record<string, "a" | "b"> = { a: "a", alpha: "a", b: "b", beta: "b" };

/** Reads a version in any spelling that PEP 440 allows, or gives undefined. */
export function tryPythonVersion(text: string): PythonVersion | undefined {
  let rest = text.trim().replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  const take = (pattern: RegExp) => {
    const match = pattern.exec(rest);
    if (match) rest = rest.slice(match[0].length);
    return match;
  };
  const head = take(/^v?(?:(\d+)!)?(\d+(?:\.\d+)*)/);
  if (!head) return undefined;
  const version: PythonVersion = {
    epoch: BigInt(head[1] ?? 0),
    release: head[2].split(".").map(BigInt),
  };
  const pre = take(/^[-_.]?(alpha|beta|preview|pre|rc|[abc])[-_.]?(\d*)/);
  if (pre) version.pre = { phase: PHASES[pre[1]] ?? "rc", number: BigInt(pre[2]) };
  const post = take(/^-(\d+)/) ?? take(/^[-_.]?(?:post|rev|r)[-_.]?(\d*)/);
  if (post) version.post = BigInt(post[1]);
  const dev = take(/^[-_.]?dev[-_.]?(\d*)/);
  if (dev) version.dev = BigInt(dev[1]);
  const local = take(/^\+([a-z\d]+(?:[-_.][a-z\d]+)*)/);
  if (local) version.local = local[1].split(/[-_.]/).map((s) => /^\d+$/.test(s) ? BigInt(s) : s);
  return rest ? undefined : version;
}

/** Like {@link tryPythonVersion}, but anything else is an error. */
export function parsePythonVersion(text: string): PythonVersion {
  const version = tryPythonVersion(text);
  if (!version) throw new RpmkitError(`'${text}' is not a Python version (PEP 440)`);
  return version;
}

/** The normal spelling of a version. */
export function formatPythonVersion(version: PythonVersion): string {
  const { epoch, release, pre, post, dev, local } = version;
  return (epoch ? `${epoch}!` : "") + release.join(".") + (pre ? pre.phase + pre.number : "") +
    (post === undefined ? "" : `.post${post}`) + (dev === undefined ? "" : `.dev${dev}`) +
    (local ? `+${local.join(".")}` : "");
}

/** Whether this is an alpha, a beta, a candidate or a development release. */
export function isPrerelease({ pre, dev }: PythonVersion): boolean {
  return pre !== undefined || dev !== undefined;
}

type Part = bigint | number | string;

/** Compares lists part by part, with `missing` for what the shorter lacks. Words sort first. */
function compareParts(a: Part[], b: Part[], missing: Part): number {
  for (let i = 0; i < Math.max(a.length, b.length); i++) {
    const [x, y] = [a[i] ?? missing, b[i] ?? missing];
    if ((typeof x === "string") !== (typeof y === "string")) return typeof x === "string" ? -1 : 1;
    if (x < y) return -1;
    if (x > y) return 1;
  }
  return 0;
}

function suffixRank({ pre, post, dev }: PythonVersion): Part[] {
  const onlyDev = post === undefined && dev !== undefined;
  return [pre?.phase ?? (onlyDev ? "" : Infinity), pre?.number ?? 0, post ?? -1, dev ?? Infinity];
}

/** PEP 440's order: -1, 0 or 1. */
export function comparePythonVersions(a: PythonVersion, b: PythonVersion): number {
  return compareParts([a.epoch, ...a.release], [b.epoch, ...b.release], 0) ||
    compareParts(suffixRank(a), suffixRank(b), 0) ||
    compareParts(a.local ?? [], b.local ?? [], "");
}
