import type { Header, QueryOptions } from "../../lib/header/mod.ts";

/** The headers that one operand stands for. */
export interface Selection {
  /** What messages call the operand. */
  name: string;
  headers: Header[];
  /** Expands macros, for `:expand`. */
  expand?: QueryOptions["expand"];
}

/** Somewhere to get headers from. Views know nothing of it. */
export interface HeaderSource {
  /** What to query, in order. */
  operands: string[];
  /** A manifest gives a further source, whose operands succeed or fail one by one. */
  select(operand: string): Promise<Selection | HeaderSource>;
}
