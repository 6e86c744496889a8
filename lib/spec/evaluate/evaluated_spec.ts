import type { Diagnostic, RpmkitError } from "../../base/mod.ts";
import type { Header } from "../../header/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";

/**
 * Where in the spec something came from. `line` counts from 1 in the spec itself: for text from
 * an `%include`, it is the line of the `%include`, and for a macro's expansion, that of the call.
 */
export interface SpecOrigin {
  line: number;
  /** The last line, which is past `line` when a macro call or a backslash continues it. */
  lastLine: number;
  /** The included file that holds the text. */
  included?: string;
  /** Set under a condition that cannot be computed: the marker of that unknown value. */
  unknown?: string;
}

/** One line of expanded text, without its line end. */
export interface SpecLine extends SpecOrigin {
  text: string;
}

/** One `Tag(qualifier): value` line of a preamble. */
export interface SpecTag extends SpecOrigin {
  /** The name in lower case, without its number: `source` for `Source12`. */
  tag: string;
  /** What stands in parentheses: a language, a scriptlet list or a build section. */
  qualifier?: string;
  /** The index in `packages`; 0 is the main package. */
  package: number;
  /** The value as written, or undefined when the line is not written out in the spec itself. */
  raw?: string;
  /** The expanded value. It may hold unknown markers: see `hasUnknown`. */
  value: string;
}

/** A Source or Patch, from a tag or a list section. */
export interface SpecSource extends SpecOrigin {
  kind: "source" | "patch";
  number: number;
  /** Whether the spec spells the number out. */
  numbered: boolean;
  /** The expanded value. It may hold unknown markers or undefined macros. */
  url: string;
  /** The name of the file in the source folder. */
  fileName: string;
  /** Named by NoSource or NoPatch, and so left out of the source package. */
  excluded: boolean;
}

/** A section. `line` is its heading, and `lastLine` the line before the next one. */
export interface SpecSection extends SpecOrigin {
  /** Lower case, without `%`. The main package's tags are in `preamble`. */
  name: string;
  /** The expanded words after the name. */
  arguments: string[];
  /** The index in `packages`, for the sections that belong to a package. */
  package?: number;
  /** The active lines after the heading, expanded. */
  body: SpecLine[];
}

/** One `%files` section. */
export interface SpecFiles {
  section: SpecSection;
  /** The files given with `-f`. */
  lists: string[];
}

/** The main package or a subpackage. */
export interface SpecPackage {
  /** The full name. It may hold unknown markers; the header's NAME never does. */
  name: string;
  header: Header;
  /** The line of `%package`; 1 for the main package. */
  line: number;
  /** Empty when the package is not built. */
  files: SpecFiles[];
  /** Set when it cannot be told whether the spec declares the package. */
  unknown?: RpmkitError;
  /** Set when it cannot be told whether the package has a `%files` section. */
  filesUnknown?: RpmkitError;
}

/** The sections that are shell scripts of the build. */
export type BuildStep =
  | "prep"
  | "generate_buildrequires"
  | "conf"
  | "build"
  | "install"
  | "check"
  | "clean";

/** What a spec means under one set of macros. */
export interface EvaluatedSpec {
  /** The header that `rpmspec -q --srpm` shows. */
  source: Header;
  /** In the order declared, the main package first. See also `listPackages`. */
  packages: SpecPackage[];
  /** Sources and patches, in the order declared. */
  sources: SpecSource[];
  sections: SpecSection[];
  tags: SpecTag[];
  /** Each build script, with `-a`, `-p` and BuildSystem applied. */
  scripts: Partial<Record<BuildStep, SpecLine[]>>;
  /** `active[line - 1]` is a `LineState`. */
  active: Uint8Array;
  /** The text of `rpmspec -P`, with the option `parsed`. */
  parsed?: string;
  /** The macros as the spec leaves them. */
  macros: MacroContext;
  diagnostics: Diagnostic[];
}

/** Whether the conditionals around a line let it count. */
export const LineState = { skipped: 0, active: 1, unknown: 2 } as const;

/** How to evaluate a spec. */
export interface EvaluateOptions {
  /** Produce `parsed`. It is an error if any of that text is unknown. */
  parsed?: boolean;
  /** The spec is about to be built: refuse it if ExclusiveArch and its kin rule the target out. */
  building?: boolean;
}
