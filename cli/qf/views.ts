import {
  compileQueryFormat,
  type Header,
  headerToJson,
  headerToXml,
  type QueryOptions,
} from "../../lib/header/mod.ts";
import { UsageError } from "../../lib/base/mod.ts";
import { type Arguments, formatData, type Option } from "../framework/mod.ts";
import { chooseFileList, fileListOptions, listingOptions } from "./file_list.ts";
import * as layouts from "./layouts.ts";

/** Prints one header, wherever it came from. */
export type View = (header: Header, options: QueryOptions) => string | Promise<string>;

/** An option that stands for a query format. */
interface ViewOption extends Option {
  format(value: string, verbose: boolean): string;
}

function dependencyView(option: Option, prefix: string): ViewOption {
  return { ...option, format: (_, verbose) => layouts.dependencies(prefix, verbose) };
}

function perFileView(long: string, tag: string, what: string): ViewOption {
  return { long, help: `List each file with its ${what}`, format: () => layouts.perFile(tag) };
}

/** The formats that show files, which a spec does not have. */
const FILE_VIEWS: ViewOption[] = [
  {
    long: "filesbypkg",
    help: "List each file after its package's name",
    format: () => layouts.FILES_BY_PACKAGE,
  },
  perFileView("filecaps", "filecaps", "capabilities"),
  perFileView("fileclass", "fileclass", "type in words"),
  perFileView("filemime", "filemimes", "MIME type"),
  perFileView("filecolor", "filecolors", "colour: 1 for 32-bit ELF, 2 for 64-bit"),
  perFileView("fileprovide", "fileprovide", "generated Provides"),
  perFileView("filerequire", "filerequire", "generated Requires"),
];

const FORMAT_VIEWS: ViewOption[] = [
  {
    long: "queryformat",
    aliases: ["qf"],
    value: "FORMAT",
    help: "Print each package in this query format",
    format: (format) => format,
  },
  {
    long: "info",
    short: "i",
    help: "Show the main tags and the description",
    format: layouts.info,
  },
  dependencyView({ long: "requires", short: "R", help: "List Requires" }, "require"),
  dependencyView({ long: "provides", short: "P", help: "List Provides" }, "provide"),
  dependencyView({ long: "conflicts", help: "List Conflicts" }, "conflict"),
  dependencyView({ long: "obsoletes", help: "List Obsoletes" }, "obsolete"),
  dependencyView({ long: "recommends", help: "List Recommends" }, "recommend"),
  dependencyView({ long: "suggests", help: "List Suggests" }, "suggest"),
  dependencyView({ long: "supplements", help: "List Supplements" }, "supplement"),
  dependencyView({ long: "enhances", help: "List Enhances" }, "enhance"),
  dependencyView({ long: "buildrequires", help: "List BuildRequires; implies --srpm" }, "require"),
  dependencyView(
    { long: "buildconflicts", help: "List BuildConflicts; implies --srpm" },
    "conflict",
  ),
  { long: "changelog", help: "Show the changelog", format: () => layouts.changelog("day") },
  {
    long: "changes",
    help: "Show the changelog with times",
    format: () => layouts.changelog("date"),
  },
  { long: "scripts", help: "Show the scriptlets", format: layouts.scripts },
  {
    long: "triggers",
    aliases: ["triggerscripts"],
    help: "Show the triggers",
    format: () => layouts.triggers("trigger"),
  },
  {
    long: "filetriggers",
    aliases: ["filetriggerscripts"],
    help: "Show the file triggers",
    format: () => layouts.triggers("filetrigger") + layouts.triggers("transfiletrigger"),
  },
  { long: "last", help: "Show when each was installed, latest first", format: () => layouts.LAST },
  ...FILE_VIEWS,
];

/** The views that print a whole header as one document, and so go with no other. */
const DOCUMENT_VIEWS: (Option & { view: View })[] = [
  { long: "json", help: "Print every tag as JSON, an object for each package", view: headerToJson },
  {
    long: "yaml",
    help: "Print every tag as YAML, a document for each package",
    view: async (header) => `---\n${await formatData(JSON.parse(headerToJson(header)), "yaml")}`,
  },
  { long: "xml", help: "Print every tag as XML, an element for each package", view: headerToXml },
];

/** The options that choose what is printed. */
export const viewOptions: Option[] = [...FORMAT_VIEWS, ...fileListOptions, ...DOCUMENT_VIEWS];

/** The name of an option given that shows files, if there is one. */
export function fileViewAskedFor(args: Arguments): string | undefined {
  return [...listingOptions, ...FILE_VIEWS].find(({ long }) => args.has(long))?.long;
}

/** The views asked for, as one that prints them in order. */
export function chooseView(args: Arguments): View {
  const formats = args.given.flatMap(({ name, value }) =>
    FORMAT_VIEWS.find(({ long }) => long === name)?.format(value, args.has("verbose")) ?? []
  );
  const chosen = args.oneOf(...DOCUMENT_VIEWS.map(({ long }) => long));
  const document = DOCUMENT_VIEWS.find(({ long }) => long === chosen);
  if (!document) {
    const files = chooseFileList(args);
    const format = compileQueryFormat(
      formats.length > 0 || files ? formats.join("") : layouts.LABEL,
    );
    return files ? (header, options) => format(header, options) + files(header) : format;
  }
  const other = [...FORMAT_VIEWS, ...listingOptions].find(({ long }) => args.has(long))?.long;
  if (!other) return document.view;
  throw new UsageError(`--${chosen} prints every tag, and cannot be used with --${other}`);
}
