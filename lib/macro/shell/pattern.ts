import { type Budget, giveUp } from "./certainty.ts";
import { Scanner } from "./scanner.ts";

type Spans = readonly (readonly [number, number] | undefined)[];
type Item =
  & { min: number; max: number }
  & ({ set: RegExp } | { anchor: string } | { group: number; branches: Item[][] });

/** Where a pattern matched; `group(0)` is the whole match. */
export interface Match {
  start: number;
  end: number;
  group(index: number): string;
}

const CLASSES: Record<string, string> = {
  alpha: "A-Za-z",
  digit: "0-9",
  alnum: "A-Za-z0-9",
  upper: "A-Z",
  lower: "a-z",
  space: "\\t-\\r ",
  blank: "\\t ",
  punct: "!-/:-@\\[-`{-~",
  xdigit: "0-9A-Fa-f",
};

/** The members of a POSIX character class, as the inside of a JavaScript one. */
export function classMembers(name: string): string {
  return Object.hasOwn(CLASSES, name) ? CLASSES[name] : giveUp();
}

const hex = (char: string): string => "\\x" + char.charCodeAt(0).toString(16).padStart(2, "0");

function bracket(source: Scanner, glob: boolean): RegExp {
  let set = source.take(glob ? /[!^]/y : /\^/y) ? "^" : "";
  if (source.peek(/:[^\]]*:\]/y)) giveUp();
  do {
    let m;
    if ((m = source.take(/\[:(\w+):\](?!-[^\]])/y))) set += classMembers(m[1]);
    else if (source.peek(glob ? /\\|\[[:.=]/y : /\\[\w\\]|\[[:.=]/y)) giveUp();
    else if ((m = source.take(/([^])-([^\]])/y))) {
      if (m[1] > m[2] || !/^(\d-\d|[a-z]-[a-z]|[A-Z]-[A-Z])$/.test(m[0])) giveUp();
      if (source.peek(/-[^\]]/y)) giveUp();
      set += m[0];
    } else set += hex(source.need(/[^]/y)[0]);
  } while (!source.take(/\]/y));
  return new RegExp(`[${set}]`);
}

/** A POSIX regular expression or a glob, matched leftmost-longest by trying every parse. */
export class Pattern {
  groups = 0;
  #branches: Item[][];
  /** Whether implementations may disagree on which of two equally long parses to capture. */
  #intricate = false;

  constructor(
    text: string,
    readonly syntax: "basic" | "extended" | "glob",
    readonly budget: Budget,
  ) {
    const source = new Scanner(text);
    this.#branches = syntax === "glob" ? [this.#glob(source)] : this.#regex(source, 0);
  }

  #glob(source: Scanner): Item[] {
    const items: Item[] = [];
    while (!source.done) {
      if (source.peek(/\(/y)) giveUp();
      const m = source.need(/\\([^])|[^\\]/y);
      const set = m[0] === "["
        ? bracket(source, true)
        : m[0] === "*" || m[0] === "?"
        ? /[^]/
        : new RegExp(hex(m[1] ?? m[0]));
      items.push(m[0] === "*" ? { set, min: 0, max: Infinity } : { set, min: 1, max: 1 });
    }
    return items;
  }

  #regex(source: Scanner, depth: number): Item[][] {
    const branches: Item[][] = [[]];
    const basic = this.syntax === "basic";
    const once = { min: 1, max: 1 };
    while (!source.done) {
      const items = branches.at(-1)!;
      const raw = source.need(/\\[^]|[^\\]/y)[0];
      const char = raw.at(-1)!;
      const special = raw.length === (basic && "(){}|+?".includes(char) ? 2 : 1);
      if (!special) {
        if (raw.length === 2 && "sSwW".includes(char)) {
          items.push({ ...once, set: new RegExp(raw) });
        } else if (/\\[\w<>`']/.test(raw)) giveUp();
        else items.push({ ...once, set: new RegExp(hex(char)) });
      } else if (char === ")") return depth ? branches : giveUp();
      else if (char === "(") {
        items.push({ ...once, group: ++this.groups, branches: this.#regex(source, depth + 1) });
      } else if (char === "|") {
        this.#intricate = true;
        branches.push([]);
      } else if ("*+?{".includes(char)) {
        const last = items.at(-1);
        if (!last || "anchor" in last || last.min !== 1 || last.max !== 1) giveUp();
        if ("group" in last) this.#intricate = true;
        if (char === "{") {
          const m = source.need(
            basic ? /(\d{1,3})(,(\d{0,3}))?\\\}/y : /(\d{1,3})(,(\d{0,3}))?\}/y,
          );
          [last.min, last.max] = [+m[1], m[2] ? +(m[3] || Infinity) : +m[1]];
          if (last.min > last.max) giveUp();
        } else [last.min, last.max] = [char === "+" ? 1 : 0, char === "?" ? 1 : Infinity];
      } else if (
        char === "^" && (!basic || !items.length) ||
        char === "$" && (!basic || source.peek(/$|\\[)|]/y))
      ) items.push({ ...once, anchor: char });
      else {
        const set = char === "["
          ? bracket(source, false)
          : char === "."
          ? /[^]/
          : new RegExp(hex(char));
        items.push({ ...once, set });
      }
    }
    return depth ? giveUp() : branches;
  }

  /** Every end of a match that begins at `start`, with the groups of the parses that reach it. */
  ends(text: string, start: number): Map<number, Spans[]> {
    type Next = (at: number, spans: Spans) => void;
    const walk = (
      items: Item[],
      i: number,
      at: number,
      spans: Spans,
      next: Next,
      count = 0,
    ): void => {
      this.budget.spend();
      const item = items[i];
      if (!item) return next(at, spans);
      if ("anchor" in item) {
        if (at === (item.anchor === "^" ? 0 : text.length)) walk(items, i + 1, at, spans, next);
      } else if ("set" in item) {
        let n = 0;
        while (n < item.max && at + n < text.length && item.set.test(text[at + n])) n++;
        this.budget.spend(n);
        for (; n >= item.min; n--) walk(items, i + 1, at + n, spans, next);
      } else {
        for (const branch of count < item.max ? item.branches : []) {
          walk(branch, 0, at, spans, (end, inner) => {
            if (end === at && item.max > 1) giveUp();
            const marked = [...inner];
            marked[item.group] = [at, end];
            walk(items, i, end, marked, next, count + 1);
          });
        }
        if (count >= item.min) walk(items, i + 1, at, spans, next);
      }
    };
    const found = new Map<number, Spans[]>();
    for (const branch of this.#branches) {
      walk(branch, 0, start, [], (end, spans) => {
        if (!found.get(end)?.push(spans)) found.set(end, [spans]);
      });
    }
    return found;
  }

  /** Whether the whole text matches. */
  matches(text: string): boolean {
    return this.ends(text, 0).has(text.length);
  }

  /** The leftmost-longest match at or after `from`. */
  find(text: string, from = 0): Match | undefined {
    for (let start = from; start <= text.length; start++) {
      const ends = this.ends(text, start);
      if (!ends.size) continue;
      const end = Math.max(...ends.keys());
      const group = (index: number): string => {
        if (index === 0) return text.slice(start, end);
        const parses = ends.get(end)!.slice(0, this.#intricate ? undefined : 1);
        this.budget.spend(parses.length);
        const values = parses.map((spans) => text.slice(...(spans[index] ?? [0, 0])));
        return values.every((value) => value === values[0]) ? values[0] : giveUp();
      };
      return { start, end, group };
    }
  }

  /** Successive matches; an empty one that touches the one before does not count. */
  *all(text: string): Generator<Match> {
    let last = -1;
    for (let m = this.find(text); m; m = this.find(text, m.end > m.start ? m.end : m.end + 1)) {
      if (m.end !== last) yield m;
      last = m.end;
    }
  }

  /** Replaces the `first`th to the `last`th match. */
  replace(text: string, by: (match: Match) => string, first: number, last: number): string {
    let [out, at, count] = ["", 0, 0];
    for (const match of this.all(text)) {
      if (++count < first) continue;
      out = this.budget.text(out + text.slice(at, match.start) + by(match));
      at = match.end;
      if (count >= last) break;
    }
    return out + text.slice(at);
  }
}
