import { findDatabase, findPackages, openDatabase } from "../../database/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";
import {
  type Dependency,
  formatDependency,
  type Provider,
  satisfies,
} from "../../requirement/mod.ts";
import { isStock } from "./build_macros.ts";

/** What stands in a build's way, and what could not be looked up. */
export interface RequirementReport {
  unmet: string[];
  unchecked: string[];
}

/** Checks BuildRequires and BuildConflicts against the rpm database, if one has packages. */
export async function checkRequirements(
  macros: MacroContext,
  requires: readonly Dependency[],
  conflicts: readonly Dependency[] = [],
): Promise<RequirementReport> {
  const wanted = requires.filter(({ name }) => !name.startsWith("rpmlib("));
  if (wanted.length + conflicts.length === 0) return { unmet: [], unchecked: [] };
  const place = isStock(macros, "_dbpath") ? {} : { dbpath: macros.expand("%{_dbpath}") };
  const database = findDatabase(place) && await openDatabase(place);
  // Imported keys are recorded as packages, even where rpm has installed nothing.
  const keys = database ? findPackages(database, "label", "gpg-pubkey").length : 0;
  if (!database || database.packages.length === keys) {
    const absent = conflicts.map((it) => `no ${formatDependency(it)}`);
    return { unmet: [], unchecked: [...new Set(wanted.map(formatDependency)), ...absent] };
  }
  const known = new Map<number, Dependency[]>();
  const providers = (name: string): Provider[] =>
    findPackages(database, "whatprovides", name).map(({ number, header }) => {
      if (!known.has(number)) known.set(number, [...header.dependencies("provides")]);
      if (name.startsWith("/")) known.get(number)!.push({ name, flags: 0, version: "" });
      return known.get(number)!;
    });
  const unmet = [
    ...wanted.filter((it) => !satisfies(it, providers))
      .map((it) => `${formatDependency(it)} is needed`),
    ...conflicts.filter((it) => satisfies(it, providers))
      .map((it) => `${formatDependency(it)} conflicts with the build`),
  ];
  return { unmet: [...new Set(unmet)], unchecked: [] };
}
