import { type Place, RpmkitError } from "../../base/mod.ts";
import { formatMarker, type Marker, parseMarker } from "./parse_marker.ts";
import { isPythonName } from "./python_name.ts";
import { formatSpecifiers, parseSpecifiers, type Specifier } from "./specifiers.ts";

/** A PEP 508 requirement. Names are as written. */
export interface PythonRequirement {
  name: string;
  extras: string[];
  specifiers: Specifier[];
  marker?: Marker;
  url?: string;
}

function parse(text: string): PythonRequirement {
  const [head, name, list] = /^([\w.-]*)\s*(?:\[([^\]]*)\]\s*)?/.exec(text)!;
  let rest = text.slice(head.length);
  if (/^[^\s@;<>=]*[/\\]|^\.+(\[|$)/.test(text)) {
    throw new RpmkitError("a path or URL does not name its project; write NAME @ URL");
  }
  const extras = list?.trim() ? list.split(",").map((extra) => extra.trim()) : [];
  if (!name) throw new RpmkitError("it must start with a project's name");
  for (const word of [name, ...extras]) {
    if (!isPythonName(word)) throw new RpmkitError(`'${word}' is not a valid name`);
  }
  const requirement: PythonRequirement = { name, extras: [...new Set(extras)], specifiers: [] };
  if (rest.startsWith("@")) {
    const match = /^@\s*([^\s;]\S*)\s*/.exec(rest);
    if (!match) throw new RpmkitError("a URL must follow '@'");
    requirement.url = match[1];
    rest = rest.slice(match[0].length);
    if (rest && rest[0] !== ";") throw new RpmkitError("only ' ; MARKER' may follow the URL");
  } else {
    const [clauses] = rest.split(";", 1);
    requirement.specifiers = parseSpecifiers(clauses.trim().replace(/^\((.*)\)$/s, "$1"));
    rest = rest.slice(clauses.length);
  }
  if (rest) requirement.marker = parseMarker(rest.slice(1));
  return requirement;
}

/** Reads one requirement. An error quotes it, and carries `place`. */
export function parsePythonRequirement(text: string, place?: Place): PythonRequirement {
  try {
    return parse(text.trim());
  } catch (error) {
    if (!(error instanceof RpmkitError)) throw error;
    throw new RpmkitError(`Invalid requirement '${text.trim()}': ${error.message}`, { place });
  }
}

/** A requirement as PEP 508 text. */
export function formatPythonRequirement(requirement: PythonRequirement): string {
  const { name, extras, specifiers, marker, url } = requirement;
  return name + (extras.length ? `[${extras.toSorted().join(",")}]` : "") +
    (url ? ` @ ${url}` : formatSpecifiers(specifiers)) +
    (marker ? `${url ? " " : ""}; ${formatMarker(marker)}` : "");
}
