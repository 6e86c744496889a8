/** One node should come before another. A loop is cut at its lightest edges. */
export interface Edge {
  first: number;
  then: number;
  /** A small whole number. */
  weight: number;
}

type Links = Map<number, number[]>;

function link(nodes: readonly number[], pairs: readonly (readonly [number, number])[]): Links {
  const links: Links = new Map(nodes.map((node) => [node, []]));
  for (const [from, to] of pairs) links.get(from)!.push(to);
  return links;
}

/** The unseen nodes that `start` leads to, each after those it leads to. Chains may be long. */
function finishOrder(start: number, links: Links, seen: Set<number>): number[] {
  if (seen.has(start)) return [];
  seen.add(start);
  const finished: number[] = [];
  const path = [{ node: start, at: 0 }];
  while (path.length > 0) {
    const step = path[path.length - 1];
    const next = links.get(step.node)![step.at++];
    if (next === undefined) finished.push(path.pop()!.node);
    else if (!seen.has(next)) {
      seen.add(next);
      path.push({ node: next, at: 0 });
    }
  }
  return finished;
}

/** The strongly connected components (Kosaraju's method), by each member, lowest member first. */
function findLoops(nodes: readonly number[], edges: readonly Edge[]): Map<number, number[]> {
  const forward = link(nodes, edges.map((it) => [it.first, it.then]));
  const backward = link(nodes, edges.map((it) => [it.then, it.first]));
  const seen = new Set<number>();
  const order = nodes.flatMap((node) => finishOrder(node, forward, seen)).reverse();
  seen.clear();
  const loops = new Map<number, number[]>();
  for (const node of order) {
    const members = finishOrder(node, backward, seen).sort((a, b) => a - b);
    for (const member of members) loops.set(member, members);
  }
  return loops;
}

/** Orders a loop of equal edges. When no member is free, it is cut farthest from its first. */
function cutEvenLoop(members: readonly number[], edges: readonly Edge[]): number[] {
  const followers = link(members, edges.map((it) => [it.first, it.then]));
  const waiting = new Map(members.map((node) => [node, 0]));
  for (const { then } of edges) waiting.set(then, waiting.get(then)! + 1);
  const distance = new Map([[members[0], 0]]);
  for (const [node, steps] of distance) {
    for (const next of followers.get(node)!) if (!distance.has(next)) distance.set(next, steps + 1);
  }
  const sorted = new Set<number>();
  for (const cut of members.toSorted((a, b) => distance.get(b)! - distance.get(a)!)) {
    const ready = [cut];
    for (let node = ready.pop(); node !== undefined; node = ready.pop()) {
      if (sorted.has(node)) continue;
      sorted.add(node);
      for (const next of followers.get(node)!.toReversed()) {
        waiting.set(next, waiting.get(next)! - 1);
        if (waiting.get(next) === 0) ready.push(next);
      }
    }
  }
  return [...sorted];
}

/** Orders the members of one loop: its heavier edges all hold, unless they loop themselves. */
function cutLoop(members: readonly number[], edges: readonly Edge[]): number[] {
  const lightest = edges.reduce((least, it) => Math.min(least, it.weight), Infinity);
  const heavier = edges.filter((it) => it.weight > lightest);
  if (heavier.length === 0) return cutEvenLoop(members, edges);
  const last = heavier.reduce((a, b) => b.weight > a.weight ? b : a).then;
  const needs = link(members, edges.map((it) => [it.then, it.first]));
  const walk = finishOrder(last, needs, new Set());
  // The walk breaks few edges. Keep to it, but pull forward what the heavier ones ask for.
  const strict = sortNodes(members, heavier);
  const rank = new Map(strict.map((node, i) => [node, i]));
  const held = heavier.filter((it) => rank.get(it.first)! < rank.get(it.then)!);
  const musts = link(members, held.map((it) => [it.then, it.first]));
  const seen = new Set<number>();
  return walk.flatMap((node) => finishOrder(node, musts, seen));
}

function sortNodes(nodes: readonly number[], edges: readonly Edge[]): number[] {
  const loops = findLoops(nodes, edges);
  const head = (node: number) => loops.get(node)![0];
  const heads = nodes.filter((node) => head(node) === node);
  const inner = new Map<number, Edge[]>(heads.map((node) => [node, []]));
  const followers = new Map(heads.map((node) => [node, new Set<number>()]));
  const waiting = new Map(heads.map((node) => [node, 0]));
  for (const edge of edges) {
    const [first, then] = [head(edge.first), head(edge.then)];
    if (first === then) inner.get(first)!.push(edge);
    else if (!followers.get(first)!.has(then)) {
      followers.get(first)!.add(then);
      waiting.set(then, waiting.get(then)! + 1);
    }
  }
  // Of the nodes that are free to go, the one most waited for goes first, then the latest freed.
  const ready: number[] = [];
  const demand = (node: number) => followers.get(node)!.size + inner.get(node)!.length;
  const free = (node: number) => {
    ready.splice(ready.findLastIndex((it) => demand(it) <= demand(node)) + 1, 0, node);
  };
  heads.filter((node) => waiting.get(node) === 0).forEach(free);
  const sorted: number[] = [];
  for (let node = ready.pop(); node !== undefined; node = ready.pop()) {
    const members = loops.get(node)!;
    for (const it of members.length > 1 ? cutLoop(members, inner.get(node)!) : members) {
      sorted.push(it);
    }
    for (const next of [...followers.get(node)!].reverse()) {
      waiting.set(next, waiting.get(next)! - 1);
      if (waiting.get(next) === 0) free(next);
    }
  }
  return sorted;
}

/** Sorts the nodes `0 … count - 1` topologically. The members of a loop stay together. */
export function sortGraph(count: number, edges: readonly Edge[]): number[] {
  return sortNodes(Array.from({ length: count }, (_, i) => i), edges);
}
