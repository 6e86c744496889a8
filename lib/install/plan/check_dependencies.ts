import type { InstalledPackage } from "../../database/mod.ts";
import type { Header } from "../../header/mod.ts";
import {
  type Dependency,
  formatDependency,
  isRich,
  rangesOverlap,
  Sense,
} from "../../requirement/mod.ts";
import type { Element } from "../element.ts";
import { addTo, identityOf, labelOf, nameOf } from "./identity.ts";
import { leavesOf, ProviderIndex } from "./provider_index.ts";
import { rpmlibProvides } from "./rpmlib_provides.ts";

const WHILE_INSTALLING = Sense.SCRIPT_PRE | Sense.SCRIPT_POST | Sense.PRETRANS | Sense.POSTTRANS |
  Sense.RPMLIB | Sense.KEYRING;
const AFTERWARDS = Sense.SCRIPT_PREUN | Sense.SCRIPT_POSTUN | Sense.PREUNTRANS |
  Sense.POSTUNTRANS | Sense.SCRIPT_VERIFY | Sense.META;

const isRpmlib = ({ name }: Dependency) => name.startsWith("rpmlib(");

/** The requirements that a package still has once it is installed. */
function lastingRequirements(header: Header): Dependency[] {
  return header.dependencies("requires").filter((it) =>
    !isRpmlib(it) && !(it.flags & Sense.MISSINGOK) &&
    (!(it.flags & WHILE_INSTALLING) || it.flags & AFTERWARDS)
  );
}

/** A plain Conflicts is never about the package that has it. */
function conflicts(
  index: ProviderIndex,
  dependency: Dependency,
  owner: Header,
  counts: (header: Header) => boolean,
): boolean {
  return index.satisfies(dependency, (it) => counts(it) && (it !== owner || isRich(dependency)));
}

/**
 * The Requires, Conflicts and Obsoletes that a transaction would violate, in rpm's words.
 * What is broken already, and is not touched by the transaction, is left out.
 */
export function checkDependencies(
  elements: readonly Element[],
  installed: readonly InstalledPackage[],
): string[] {
  const added = elements.filter((it) => it.action === "install").map((it) => it.header);
  const rows = new Set(elements.filter((it) => it.action === "erase").map((it) => it.number));
  const kept = installed.filter((it) => !rows.has(it.number)).map((it) => it.header);
  const index = new ProviderIndex([...added, ...installed.map((it) => it.header)]);
  const [isAdded, isKept] = [new Set(added), new Set(kept)];
  const before = (header: Header) => !isAdded.has(header);
  const after = (header: Header) => isAdded.has(header) || isKept.has(header);
  const touched = (dependency: Dependency) =>
    leavesOf(dependency).some((leaf) => index.providersOf(leaf).some((it) => !isKept.has(it)));
  const byName = new Map<string, Header[]>();
  for (const header of [...added, ...kept]) addTo(byName, nameOf(header), header);

  const problems = new Set<string>();
  const report = (dependency: Dependency, verb: string, owner: Header) => {
    const state = isKept.has(owner) ? "(installed) " : "";
    problems.add(`${formatDependency(dependency)} ${verb} ${state}${labelOf(owner)}`);
  };
  for (const header of [...added, ...kept]) {
    const fresh = isAdded.has(header);
    for (const it of fresh ? header.dependencies("requires") : lastingRequirements(header)) {
      if (it.flags & Sense.MISSINGOK || !fresh && !touched(it)) continue;
      // %pretrans runs before any package of the transaction is there.
      const counts = fresh && it.flags & Sense.PRETRANS ? before : after;
      const met = isRpmlib(it) ? rpmlibProvides(it) : index.satisfies(it, counts);
      if (!met) report(it, "is needed by", header);
    }
    for (const it of header.dependencies("conflicts")) {
      if (!fresh && !touched(it)) continue;
      const counts = fresh || isRich(it) ? after : (other: Header) => isAdded.has(other);
      if (conflicts(index, it, header, counts)) report(it, "conflicts with", header);
    }
    for (const it of header.dependencies("obsoletes")) {
      const hit = byName.get(it.name)?.some((other) =>
        other !== header && (fresh || isAdded.has(other)) && rangesOverlap(identityOf(other), it)
      );
      if (hit) report(it, "is obsoleted by", header);
    }
  }
  return [...problems];
}
