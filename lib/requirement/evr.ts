import { compareVersions, type Order } from "./compare_versions.ts";

/** `[epoch:]version[-release]`. The epoch is its digits as written. */
export interface Evr {
  epoch?: string;
  version: string;
  release?: string;
}

/** Splits a label. Only leading digits make an epoch, and the release follows the last dash. */
export function parseEvr(text: string): Evr {
  const epoch = /^(\d*):/.exec(text);
  const rest = epoch ? text.slice(epoch[0].length) : text;
  const dash = rest.lastIndexOf("-");
  const evr: Evr = { version: dash < 0 ? rest : rest.slice(0, dash) };
  if (epoch) evr.epoch = epoch[1] || "0";
  if (dash >= 0) evr.release = rest.slice(dash + 1);
  return evr;
}

/** The label that {@link parseEvr} reads. */
export function formatEvr({ epoch, version, release }: Evr): string {
  return (epoch === undefined ? "" : `${epoch}:`) + version +
    (release === undefined ? "" : `-${release}`);
}

/** Orders two labels. No epoch is epoch 0, and no release is older than any release. */
export function compareEvr(a: Evr | string, b: Evr | string): Order {
  if (typeof a === "string") a = parseEvr(a);
  if (typeof b === "string") b = parseEvr(b);
  const result = compareVersions(a.epoch ?? "0", b.epoch ?? "0") ||
    compareVersions(a.version, b.version);
  if (result || a.release === b.release) return result;
  if (a.release === undefined) return -1;
  return b.release === undefined ? 1 : compareVersions(a.release, b.release);
}
