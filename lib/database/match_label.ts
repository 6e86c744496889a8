import { type Header, Tag } from "../header/mod.ts";
import { patternToRegExp } from "./match_patterns.ts";
import type { InstalledPackage } from "./row.ts";

function fits(header: Header, tag: number, pattern: string | undefined): boolean {
  return pattern === undefined || patternToRegExp(pattern).test(header.string(tag) ?? "");
}

/** Reads `label` as a name, then as name-version, then as name-version-release. */
function matchWithoutArch(
  packages: readonly InstalledPackage[],
  label: string,
  arch?: string,
): InstalledPackage[] {
  // A dash between brackets is a range in a pattern.
  const parts = label.split(/-(?![^[]*\])/);
  for (let end = parts.length; end >= Math.max(1, parts.length - 2); end--) {
    const name = parts.slice(0, end).join("-");
    const [epochVersion, release] = parts.slice(end);
    const [, epoch, version] = epochVersion?.match(/^(?:(\d+):)?(.*)$/s) ?? [];
    const found = packages.filter(({ header }) =>
      header.string(Tag.NAME) === name &&
      (epoch === undefined || Number(epoch) === (header.number(Tag.EPOCH) ?? 0)) &&
      fits(header, Tag.VERSION, version) && fits(header, Tag.RELEASE, release) &&
      fits(header, Tag.ARCH, arch)
    );
    if (found.length > 0) return found;
  }
  return [];
}

/** The packages that `NAME[-[EPOCH:]VERSION[-RELEASE]][.ARCH]` names. The name is no pattern. */
export function matchLabel(
  packages: readonly InstalledPackage[],
  label: string,
): InstalledPackage[] {
  const found = matchWithoutArch(packages, label);
  const dot = label.lastIndexOf(".");
  if (found.length > 0 || dot < 0) return found;
  return matchWithoutArch(packages, label.slice(0, dot), label.slice(dot + 1));
}
