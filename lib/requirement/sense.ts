/** The bits of a dependency's flags: its comparison, and when it is needed. */
export const Sense = {
  ANY: 0,
  LESS: 0x2,
  GREATER: 0x4,
  EQUAL: 0x8,
  /** The three comparison bits. */
  COMPARISON: 0xe,
  POSTTRANS: 0x20,
  PREREQ: 0x40,
  PRETRANS: 0x80,
  INTERP: 0x100,
  SCRIPT_PRE: 0x200,
  SCRIPT_POST: 0x400,
  SCRIPT_PREUN: 0x800,
  SCRIPT_POSTUN: 0x1000,
  SCRIPT_VERIFY: 0x2000,
  FIND_REQUIRES: 0x4000,
  FIND_PROVIDES: 0x8000,
  TRIGGERIN: 0x10000,
  TRIGGERUN: 0x20000,
  TRIGGERPOSTUN: 0x40000,
  MISSINGOK: 0x80000,
  PREUNTRANS: 0x100000,
  POSTUNTRANS: 0x200000,
  RPMLIB: 0x1000000,
  TRIGGERPREIN: 0x2000000,
  KEYRING: 0x4000000,
  CONFIG: 0x10000000,
  META: 0x20000000,
} as const;

/** The comparison in some flags, such as `>=`. It is empty where there is none. */
export function formatComparison(flags: number): string {
  return (flags & Sense.LESS ? "<" : "") + (flags & Sense.GREATER ? ">" : "") +
    (flags & Sense.EQUAL ? "=" : "");
}

/** The flags for an operator in any spelling that rpm takes, or undefined. */
export function parseComparison(operator: string): number | undefined {
  switch (operator) {
    case "<":
      return Sense.LESS;
    case "<=":
    case "=<":
      return Sense.LESS | Sense.EQUAL;
    case "=":
    case "==":
      return Sense.EQUAL;
    case ">=":
    case "=>":
      return Sense.GREATER | Sense.EQUAL;
    case ">":
      return Sense.GREATER;
  }
}
