import { type InstalledPackage, matchLabel } from "../../database/mod.ts";
import { filesOf, type Header } from "../../header/mod.ts";
import { rangesOverlap } from "../../requirement/mod.ts";
import type { Element } from "../element.ts";
import { addTo, archOf, colorOf, compareHeaders, identityOf, labelOf, nameOf } from "./identity.ts";
import type { PlanRequest } from "./request.ts";

/** Installed packages by name. */
export type ByName = ReadonlyMap<string, InstalledPackage[]>;

function erasureOf({ header, number }: InstalledPackage, replacedBy?: Element): Element {
  return {
    action: "erase",
    header,
    label: labelOf(header),
    files: filesOf(header),
    number,
    replacedBy,
  };
}

function obsoletes(header: Header, other: Header): boolean {
  const identity = identityOf(other);
  return header.dependencies("obsoletes").some((it) => rangesOverlap(identity, it));
}

/** Whether multilib keeps two packages apart, since their binaries are of different classes. */
export function differInColor(a: Header, b: Header, { platform }: PlanRequest): boolean {
  if (!platform?.color) return false;
  const [first, second] = [colorOf(a), colorOf(b)];
  return first !== 0 && second !== 0 && !(first & second);
}

/** Whether two packages of one name count as one package, whatever their versions. */
export function shareArch(a: Header, b: Header, { platform }: PlanRequest): boolean {
  return !platform?.color || archOf(a) === archOf(b);
}

/** The erasures that `-e` asks for. */
export function selectErasures(request: PlanRequest, unmatched: string[]): Element[] {
  const chosen = new Set<InstalledPackage>();
  for (const label of request.erase ?? []) {
    const found = matchLabel(request.installed, label);
    if (found.length === 0) unmatched.push(`package ${label} is not installed`);
    else if (found.length > 1 && !request.flags?.allmatches) {
      const list = found.map(({ header }) => `\n  ${labelOf(header)}`).join("");
      unmatched.push(`"${label}" specifies multiple packages:${list}`);
    } else found.forEach((it) => chosen.add(it));
  }
  return [...chosen].map((it) => erasureOf(it));
}

/** Whether `-F` takes a package: it must be installed, in another version that it may replace. */
function freshens({ header }: Element, byName: ByName, request: PlanRequest): boolean {
  return (byName.get(nameOf(header)) ?? []).some((old) => {
    const order = compareHeaders(header, old.header);
    const anyArch = [header, old.header].some((it) => archOf(it) === "noarch");
    return (anyArch || shareArch(header, old.header, request)) &&
      (order > 0 || order < 0 && request.flags?.oldpackage);
  });
}

/** The incoming packages, less those that another of them repeats, outdates or obsoletes. */
export function selectInstalls(
  request: PlanRequest,
  byName: ByName,
  warnings: string[],
): Element[] {
  const chosen = new Set<Element>();
  const named = new Map<string, Element[]>();
  const obsoleting = new Map<string, Element[]>();
  /** Positive where `b` displaces `a`, negative where it gives way, 0 where both stay. */
  const contest = (a: Header, b: Header): number => {
    if (nameOf(a) !== nameOf(b)) return obsoletes(a, b) ? -1 : obsoletes(b, a) ? 1 : 0;
    if (!shareArch(a, b, request)) return 0;
    const order = compareHeaders(b, a);
    return order === 0 ? -1 : request.operation === "install" ? 0 : order;
  };
  for (const element of request.incoming ?? []) {
    if (request.operation === "freshen" && !freshens(element, byName, request)) continue;
    const { header, label } = element;
    const name = nameOf(header);
    const targets = header.dependencies("obsoletes").map((it) => it.name);
    const related = [name, ...targets].flatMap((it) => named.get(it) ?? []);
    const rivals = [...new Set([...obsoleting.get(name) ?? [], ...related])]
      .filter((it) => chosen.has(it));
    const winner = rivals.find((it) => contest(it.header, header) < 0);
    if (winner) {
      warnings.push(`package ${winner.label} was already added, skipping ${label}`);
      continue;
    }
    for (const loser of rivals.filter((it) => contest(it.header, header) > 0)) {
      warnings.push(`package ${loser.label} was already added, replacing with ${label}`);
      chosen.delete(loser);
    }
    chosen.add(element);
    addTo(named, name, element);
    for (const target of targets) addTo(obsoleting, target, element);
  }
  return [...chosen];
}

/** Each install, followed by the erasure of what it upgrades, obsoletes or installs again. */
export function withReplaced(
  installs: readonly Element[],
  byName: ByName,
  request: PlanRequest,
): Element[] {
  const gone = new Set<InstalledPackage>();
  const labels = new Set(installs.map((it) => labelOf(it.header)));
  return installs.flatMap((element) => {
    const { header } = element;
    const label = labelOf(header);
    const upgrading = request.operation !== "install";
    const versions = (byName.get(nameOf(header)) ?? []).filter((old) => {
      const oldLabel = labelOf(old.header);
      if (oldLabel === label) return request.flags?.replacepkgs;
      return upgrading && !labels.has(oldLabel) && !differInColor(header, old.header, request);
    });
    const obsolete = (upgrading ? header.dependencies("obsoletes") : [])
      .filter(({ name }) => name !== nameOf(header))
      .flatMap((it) =>
        (byName.get(it.name) ?? []).filter((old) => rangesOverlap(identityOf(old.header), it))
      );
    const replaced = [...new Set([...versions, ...obsolete])].filter((it) => !gone.has(it));
    for (const old of replaced) gone.add(old);
    return [element, ...replaced.map((old) => erasureOf(old, element))];
  });
}
