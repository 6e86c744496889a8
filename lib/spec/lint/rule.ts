import type { RpmkitError } from "../../base/mod.ts";
import type { EvaluatedSpec } from "../evaluate/mod.ts";
import type { SpecText } from "../text/mod.ts";

/** Only an error fails the check. */
export type Severity = "error" | "warning";

/** One line as it is written. */
export interface LintLine {
  /** From 1. */
  number: number;
  text: string;
  /** Lower case, without `%`; `preamble` before the first heading. A heading is in its section. */
  section: string;
  /** Whether the line opens its section. */
  heading: boolean;
  /** Whether its conditionals let it count. All are `unknown` where evaluation fails. */
  state: "active" | "skipped" | "unknown";
}

/** What a rule looks at. */
export interface LintContext {
  text: SpecText;
  lines: readonly LintLine[];
  /** Absent where evaluation fails. */
  spec?: EvaluatedSpec;
  /** Why evaluation failed. */
  failure?: RpmkitError;
}

/** One place where a rule is broken. */
export interface Problem {
  /** From 1. Absent when it is about the whole file. */
  line?: number;
  /** From 1, in UTF-16 units. */
  column?: number;
  message: string;
  /** The new text of the whole line. It is applied only if the spec's meaning stays. */
  fix?: string;
}

/** One check of a spec. */
export interface Rule {
  name: string;
  severity: Severity;
  /** Why it matters and what to do, for `--explain`. */
  explanation: string;
  /** Its fixes only respell a line, so they hold in skipped branches too. */
  respells?: boolean;
  check(context: LintContext): Iterable<Problem> | Promise<Iterable<Problem>>;
}
