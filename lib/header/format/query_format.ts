import { encodeText, RpmkitError } from "../../base/mod.ts";
import { type QueryOptions, readTag } from "../computed_tags.ts";
import type { Header, Value } from "../header.ts";
import { tagLabel } from "../tag.ts";
import { headerToJson, headerToXml, storedTags } from "./dump_header.ts";
import { FORMATTERS } from "./formatters.ts";
import { type FormatNode, parseFormat, type Placeholder } from "./parse_format.ts";

/** Prints a header. */
export type QueryFormat = (header: Header, options?: QueryOptions) => string;

/** Pads to a width in bytes, as printf does. */
function pad(text: string, width: number): string {
  if (width === 0) return text;
  const padding = " ".repeat(Math.max(0, Math.abs(width) - encodeText(text).length));
  return width < 0 ? text + padding : padding + text;
}

/** The `%{*}` that opens some nodes, which then repeat for every stored tag. */
function wildcardOf([first]: FormatNode[]): Placeholder | undefined {
  return first?.kind === "placeholder" && first.tag === "*" ? first : undefined;
}

/** The printing of one header. It computes each tag once. */
class Printer {
  #values = new Map<number, readonly Value[]>();
  /** What `*` stands for just now. */
  #current?: { tag: number; values: readonly Value[] };

  constructor(readonly header: Header, readonly options: QueryOptions) {}

  format(nodes: FormatNode[]): string {
    const inner = nodes[0]?.kind === "iterator" ? wildcardOf(nodes[0].body) : undefined;
    if (inner?.format === "xml") return headerToXml(this.header);
    if (inner?.format === "json") return headerToJson(this.header);
    if (!inner && !wildcardOf(nodes)) return this.#print(nodes, 0);
    return storedTags(this.header).map((stored) => {
      this.#current = stored;
      return this.#print(nodes, 0);
    }).join("");
  }

  #read(tag: number | "*"): readonly Value[] {
    if (tag === "*") return this.#current?.values ?? [];
    let values = this.#values.get(tag);
    if (!values) {
      values = readTag(this.header, tag, this.options)?.values ?? [];
      this.#values.set(tag, values);
    }
    return values;
  }

  #print(nodes: FormatNode[], turn: number): string {
    let text = "";
    for (const node of nodes) {
      if (node.kind === "text") text += node.text;
      else if (node.kind === "placeholder") text += pad(this.#value(node, turn), node.width);
      else if (node.kind === "choice") {
        text += this.#print(this.#read(node.tag).length > 0 ? node.present : node.absent, turn);
      } else {
        const turns = this.#turns(node.body);
        for (let i = 0; i < turns; i++) text += this.#print(node.body, i);
      }
    }
    return text;
  }

  #value(node: Placeholder, turn: number): string {
    const values = this.#read(node.tag);
    const value = values[node.locked ? 0 : turn];
    if (value === undefined) return "(none)";
    const context = { tag: this.#number(node), count: values.length, options: this.options };
    return FORMATTERS[node.format](value, context);
  }

  #number({ tag }: Placeholder): number {
    return tag === "*" ? this.#current?.tag ?? 0 : tag;
  }

  /** The size that an iterator's own unlocked placeholders share. Absent tags have no say. */
  #turns(body: FormatNode[]): number {
    let turns = 0;
    let leader = 0;
    for (const node of body) {
      if (node.kind !== "placeholder" || node.locked) continue;
      const { length } = this.#read(node.tag);
      if (length === 0) continue;
      if (turns > 0 && length !== turns) {
        throw new RpmkitError(
          `An iterator is used with different sized arrays: ${tagLabel(leader)} has ${turns}, ` +
            `${tagLabel(this.#number(node))} has ${length}. Write %{=TAG} to repeat a single value`,
        );
      }
      turns = length;
      leader = this.#number(node);
    }
    return turns;
  }
}

/**
 * Compiles a format of rpm-queryformat(7). A malformed one is a `UsageError`.
 *
 * ```ts
 * compileQueryFormat("%{name}\\n")(new Header().set(Tag.NAME, "hello")); // "hello\n"
 * ```
 */
export function compileQueryFormat(text: string): QueryFormat {
  const nodes = parseFormat(text);
  return (header, options = {}) => {
    try {
      return new Printer(header, options).format(nodes);
    } catch (error) {
      if (!(error instanceof RangeError) || error.message !== "Invalid string length") throw error;
      throw new RpmkitError("The query format prints more text than a string can hold");
    }
  };
}
