import type { Header } from "../../header/mod.ts";
import {
  type Dependency,
  isRich,
  parseRichDependency,
  type RichDependency,
  Sense,
} from "../../requirement/mod.ts";
import type { Element } from "../element.ts";
import { archOf } from "./identity.ts";
import { ProviderIndex } from "./provider_index.ts";
import { type Edge, sortGraph } from "./sort_graph.ts";

const UNORDERED = Sense.PRETRANS | Sense.POSTTRANS | Sense.PREUNTRANS | Sense.POSTUNTRANS |
  Sense.META | Sense.SCRIPT_VERIFY | Sense.RPMLIB | Sense.CONFIG;
const SCRIPTLETS = {
  install: Sense.SCRIPT_PRE | Sense.SCRIPT_POST,
  erase: Sense.SCRIPT_PREUN | Sense.SCRIPT_POSTUN,
};
const KINDS = ["requires", "recommends", "suggests", "supplements", "enhances", "order"] as const;

/** The parts of a rich dependency that name what is wanted, as opposed to a condition. */
function wanted(term: Dependency | RichDependency): Dependency[] {
  if (!("operands" in term)) return [term];
  const conditional = ["if", "unless", "without"].includes(term.operator ?? "");
  return term.operands.filter((_, i) => !conditional || i !== 1).flatMap(wanted);
}

/** Orders elements that all have the same action. */
function orderAlike(elements: readonly Element[], action: Element["action"]): Element[] {
  const index = new ProviderIndex(elements.map((it) => it.header));
  const places = new Map(elements.map((it, i) => [it.header, i]));
  const providerFor = (header: Header, dependency: Dependency) => {
    const all = index.providersOf(dependency);
    if (all.includes(header)) return undefined;
    return places.get(all.find((it) => archOf(it) === archOf(header)) ?? all[0]);
  };
  const edges: Edge[] = [];
  const latestInto = new Map<number, Edge>();
  for (const [header, place] of places) {
    for (const kind of KINDS) {
      for (const dependency of header.dependencies(kind)) {
        const scriptlet = (dependency.flags & (SCRIPTLETS[action] | Sense.PREREQ)) !== 0;
        if (dependency.flags & UNORDERED && !scriptlet) continue;
        const weight = scriptlet && kind === "requires" ? 2 : 1;
        const reversed = (kind === "supplements" || kind === "enhances") !== (action === "erase");
        const term = isRich(dependency) ? parseRichDependency(dependency.name) : dependency;
        for (const leaf of wanted(term)) {
          const provider = providerFor(header, leaf);
          if (provider === undefined) continue;
          const [first, then] = reversed ? [place, provider] : [provider, place];
          // Of two erasures that need each other equally, the one that was named first goes first.
          const back = latestInto.get(first);
          if (action === "erase" && back?.first === then && back.weight === weight) continue;
          edges.push({ first, then, weight });
          latestInto.set(then, { first, then, weight });
        }
      }
    }
  }
  return sortGraph(elements.length, edges).map((i) => elements[i]);
}

/** Installs, each after what it needs, and then erasures, each before what it needs. */
export function orderElements(elements: readonly Element[]): Element[] {
  return (["install", "erase"] as const).flatMap((action) =>
    orderAlike(elements.filter((it) => it.action === action), action)
  );
}
