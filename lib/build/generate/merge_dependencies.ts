import { type Header, Tag } from "../../header/mod.ts";
import type { Dependency, DependencyKind } from "../../requirement/mod.ts";

const keyOf = ({ name, version, flags }: Dependency): string => `${name}\0${version}\0${flags}`;
const compare = (a: string, b: string): number => a < b ? -1 : a > b ? 1 : 0;

/**
 * Adds dependencies to a header, sorted and without repeats. Files refer to their dependencies by
 * position, and this keeps those references right, so it is safe after `generateDependencies`.
 * The result gives a dependency's reference, as DEPENDSDICT holds it.
 */
export function mergeDependencies(
  header: Header,
  kind: DependencyKind,
  added: readonly Dependency[],
): (dependency: Dependency) => number {
  const before = header.dependencies(kind);
  const merged = [...new Map([...before, ...added].map((d) => [keyOf(d), d])).values()]
    .sort((a, b) => compare(a.name, b.name) || compare(a.version, b.version) || a.flags - b.flags);
  header.setDependencies(kind, merged);
  const letter = kind.toUpperCase().charCodeAt(0);
  const positions = new Map(merged.map((dependency, i) => [keyOf(dependency), i]));
  const reference = (dependency: Dependency) => letter << 24 | positions.get(keyOf(dependency))!;
  if (kind === "provides" || kind === "requires") {
    const moved = header.numbers(Tag.DEPENDSDICT)
      .map((entry) => entry >>> 24 === letter ? reference(before[entry & 0xffffff]) : entry);
    header.set(Tag.DEPENDSDICT, moved);
  }
  return reference;
}
