import { globToRegExp, RpmkitError } from "../../base/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";
import { type Dependency, formatDependency } from "../../requirement/mod.ts";
import type { SpecTag } from "../../spec/mod.ts";

/** Which files may give dependencies of one kind, and which of those are kept. */
export interface DependencyFilter {
  takesFile(path: string): boolean;
  takes(dependency: Dependency): boolean;
}

/** An escape, a bracket expression, or the start of an interval with no lower bound. */
const POSIX_TOKEN = /\\.|\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\{,/gs;

/** A POSIX extended regular expression, with GNU's word anchors, as a JavaScript one. */
function extendedRegExp(pattern: string): RegExp {
  const source = pattern.replace(POSIX_TOKEN, (token) => {
    if (token === "{,") return "{0,";
    if (token === "\\<" || token === "\\>") return "\\b";
    if (token[0] === "\\") {
      return /[wWsSbB\d]/.test(token[1]) || /\W/.test(token[1]) ? token : token[1];
    }
    // A glob's set is the same but for backslashes and `!`. Spell out the ASCII members.
    const negated = token[1] === "^";
    const members = token.slice(negated ? 2 : 1, -1);
    const set = globToRegExp(`[${members.replaceAll("\\", "\\\\").replace(/^!/, "\\!")}]`);
    const ascii = Array.from({ length: 128 }, (_, code) => code)
      .filter((code) => set.test(String.fromCharCode(code)))
      .map((code) => `\\x${code.toString(16).padStart(2, "0")}`);
    const others = [...members].filter((char) => char > "\x7f");
    return `[${negated ? "^" : ""}${ascii.join("")}${others.join("")}]`;
  });
  return new RegExp(source, "s");
}

function patternsOf(macros: MacroContext, suffix: string): RegExp[] {
  return [`__${suffix}`, `__global_${suffix}`].flatMap((name) => {
    const pattern = macros.expand(`%{?${name}}`);
    try {
      return pattern ? [extendedRegExp(pattern)] : [];
    } catch (cause) {
      throw new RpmkitError(`%${name} is not a valid regular expression: ${pattern}`, { cause });
    }
  });
}

/** The filter that a package's AutoReq and AutoProv tags and the exclusion macros make. */
export function dependencyFilter(
  kind: "provides" | "requires",
  macros: MacroContext,
  tags: readonly SpecTag[],
): DependencyFilter {
  const own = kind === "provides" ? "autoprov" : "autoreq";
  const setting = tags.findLast(({ tag }) => tag === own || tag === "autoreqprov")?.value ?? "";
  if (/^(no|false|off|0)$/i.test(setting)) return { takesFile: () => false, takes: () => false };
  const paths = patternsOf(macros, `${kind}_exclude_from`);
  const names = patternsOf(macros, `${kind}_exclude`);
  const skipped = [macros.expand("%{?_docdir}") || "/usr/share/doc", "/usr/lib/debug"]
    .map((folder) => `${folder}/`);
  return {
    takesFile: (path) =>
      !skipped.some((folder) => path.startsWith(folder)) && !paths.some((p) => p.test(path)),
    takes: (dependency) => !names.some((pattern) => pattern.test(formatDependency(dependency))),
  };
}
