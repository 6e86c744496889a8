import { RpmkitError } from "../base/mod.ts";
import { compareEvr, type Evr, parseEvr } from "./evr.ts";

/** A package's name and version as one word. A bare version has the empty name. */
export interface PackageLabel {
  text: string;
  name: string;
  evr: Evr;
  /** Empty where the label has none. */
  arch: string;
}

const FILE = /^(?:.*\/)?(.*)\.([^.-]+)\.rpm$/;
const ARCH =
  /^(.*)\.(noarch|(?:no)?src|x86_64(?:_v\d)?|i[3-6]86|aarch64|armv\d\w*|ppc(?:64(?:le)?)?|s390x?|riscv64|loongarch64|mips(?:64)?(?:el)?|sparc(?:64|v9)?|ia64)$/;

/**
 * Reads `[E:]V[-R]`, `N-V`, `N-[E:]V-R[.ARCH]`, `E:N-V-R[.ARCH]` or the path of a package file.
 * With one dash, what starts as a version does (`1`, `v1`) is `V-R`.
 */
export function parsePackageLabel(text: string): PackageLabel {
  const [, rest = text, arch = ""] = FILE.exec(text) ?? ARCH.exec(text) ?? [];
  const named = /^(?:(\d+):)?(.+)-([^-]*-[^-]*)$/.exec(rest) ?? /^()(?!v?\d)(.+)-(.*)$/.exec(rest);
  const evr = parseEvr(named ? named[3] : rest);
  if (named?.[1]) evr.epoch ??= named[1];
  if (!evr.version || /\s/.test(rest)) {
    throw new RpmkitError(`"${text}" is neither a version nor NAME-VERSION-RELEASE`);
  }
  return { text, name: named?.[2] ?? "", evr, arch };
}

/** Sorts by name, then from oldest to newest. Equal labels keep their order. */
export function sortLabels(labels: readonly PackageLabel[]): PackageLabel[] {
  return labels.toSorted((a, b) =>
    a.name === b.name ? compareEvr(a.evr, b.evr) : a.name < b.name ? -1 : 1
  );
}

/** The newest label for each name and architecture, sorted. Of equal ones, the last. */
export function newestLabels(labels: readonly PackageLabel[]): PackageLabel[] {
  const newest = new Map(sortLabels(labels).map((label) => [`${label.name} ${label.arch}`, label]));
  return sortLabels([...newest.values()]);
}
