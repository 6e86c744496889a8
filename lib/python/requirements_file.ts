import { describeError, type Diagnostic, type Place, readText, RpmkitError } from "../base/mod.ts";
import { parsePythonRequirement, type PythonRequirement } from "../requirement/mod.ts";

/** How deep `-r` may nest. */
export const MAX_REQUIREMENTS_DEPTH = 64;

/** How many files one requirements file may include in all, counting repeats. */
export const MAX_REQUIREMENTS_INCLUDES = 10_000;

/** A requirement, its PEP 508 text, and the line where it starts. */
export interface RequirementLine {
  requirement: PythonRequirement;
  text: string;
  place: Place;
}

/** Options of {@link readRequirementsFile}. */
export interface RequirementsFileOptions {
  /** The content, where it is already read, as from standard input. */
  text?: string;
  /** The values for `${NAME}`. The default is the process's environment. */
  env?: Record<string, string>;
  /** Hears of each line that is skipped although it could narrow a version. */
  onDiagnostic?: (diagnostic: Diagnostic) => void;
}

/** pip's options that say where and how to fetch, and so mean nothing to RPM. */
const FETCH_OPTION =
  /^(-[if]|--((extra-)?index-url|no-index|find-links|(no|only|prefer)-binary|require-hashes|pre|trusted-host|use-feature)(?=[\s=]|$))/;

/** Joins continued lines and drops comments. A line that is all comment does not continue. */
function* logicalLines(text: string): Generator<{ content: string; line: number }> {
  const lines = text.split(/\r\n?|\n/);
  for (let at = 0; at < lines.length;) {
    const line = at + 1;
    let joined = "";
    while (at < lines.length) {
      const part = lines[at++];
      if (/^\s*#/.test(part)) break;
      const continues = part.endsWith("\\");
      joined += continues ? part.slice(0, -1) : part;
      if (!continues) break;
    }
    const content = joined.replace(/(^|\s)#.*/s, "").trim();
    if (content) yield { content, line };
  }
}

/** A line as PEP 508 has it: without `-e` and hashes, and with the name of `#egg=` in front. */
function requirementText(line: string): string {
  const text = line.replace(/^(-e|--editable[\s=])\s*/, "")
    .replace(/\s--hash(=|\s+)\w+:\w+(?=\s|$)/g, "").trim();
  const egg = /^[^\s@]*\/\S*[#&]egg=([^&;\s]+)/.exec(text);
  if (!egg || /^[\w.-]+(\[[^\]]*\])?@/.test(text)) return text;
  return `${egg[1].replace(/[<>=!~].*/, "")}@${text.replace(/^(\S+);\s/, "$1 ; ")}`;
}

function realPath(path: string): string {
  try {
    return Deno.realPathSync(path);
  } catch {
    // A pipe has no real path, and a missing file is reported when it is read.
    return path;
  }
}

/** Reads a requirements file in pip's format, with the files that it includes in their places. */
export function readRequirementsFile(
  path: string,
  { text, env, onDiagnostic }: RequirementsFileOptions = {},
): RequirementLine[] {
  const found: RequirementLine[] = [];
  const open = text === undefined ? [realPath(path)] : [""];
  let includes = 0;

  function include(name: string, place: Place): void {
    const refuse = (why: string) => new RpmkitError(`Cannot include '${name}': ${why}`, { place });
    if (!name) throw new RpmkitError("-r needs a file name", { place });
    if (/^\w+:\/\//.test(name)) throw refuse("only local files are read");
    // Not normalised, as `..` means another folder after a symbolic link.
    const file = name.startsWith("/") ? name : place.file.replace(/[^/]*$/, "") + name;
    const real = realPath(file);
    if (open.includes(real)) throw refuse("it includes itself");
    if (open.length > MAX_REQUIREMENTS_DEPTH) {
      throw refuse(`includes nest deeper than ${MAX_REQUIREMENTS_DEPTH} levels`);
    }
    if (++includes > MAX_REQUIREMENTS_INCLUDES) {
      throw refuse(`there are more than ${MAX_REQUIREMENTS_INCLUDES} includes`);
    }
    let content: string;
    try {
      content = readText(file);
    } catch (error) {
      throw new RpmkitError(describeError(error), { place, cause: error });
    }
    open.push(real);
    read(file, content);
    open.pop();
  }

  function read(file: string, fileText: string): void {
    for (const { content, line } of logicalLines(fileText)) {
      const place = { file, line };
      const entry = content.replace(
        /\$\{([A-Z\d_]+)\}/g,
        (whole, name) => (env ? env[name] : Deno.env.get(name)) ?? whole,
      ).trim();
      if (!entry || FETCH_OPTION.test(entry)) continue;
      const included = /^(?:-r|--requirement(?:[\s=]|$))\s*(["']?)(.*)\1$/.exec(entry);
      if (included) {
        include(included[2], place);
      } else if (/^(-c|--constraint[\s=])/.test(entry)) {
        onDiagnostic?.({
          level: "warning",
          message: `Constraints are not applied: ${entry}`,
          place,
        });
      } else {
        const text = requirementText(entry);
        if (text.startsWith("-")) throw new RpmkitError(`Unknown option: ${entry}`, { place });
        found.push({ requirement: parsePythonRequirement(text, place), text, place });
      }
    }
  }

  read(path, text ?? readText(path));
  return found;
}
