import { readText, RpmkitError } from "../../base/mod.ts";
import { type Header, Tag } from "../../header/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";
import { Sense } from "../../requirement/mod.ts";
import type { SpecTag } from "../../spec/mod.ts";
import type { BuildFile } from "../files/mod.ts";
import { classifyFile, type FileKind } from "./classify_file.ts";
import { dependencyFilter } from "./dependency_filter.ts";
import { elfDependencies } from "./elf_dependencies.ts";
import { withReader } from "./file_reader.ts";
import type { Found } from "./found.ts";
import { mergeDependencies } from "./merge_dependencies.ts";
import { isPkgconfigPath, pkgconfigDependencies } from "./pkgconfig_dependencies.ts";
import { pythonDependencies } from "./python_dependencies.ts";
import { type Elf, readElf } from "./read_elf.ts";
import { scriptDependencies } from "./script_dependencies.ts";

/** How much of a file is read to tell its kind. */
export const FILE_SAMPLE_BYTES = 1024;

/** What {@link generateDependencies} needs besides the files. */
export interface GenerateOptions {
  warn(message: string): void;
  /** This package's own preamble tags, for AutoReq, AutoProv and AutoReqProv. */
  tags?: readonly SpecTag[];
  /** The package format. The default is `%_rpmformat`, or else 4. */
  format?: number;
}

interface Sample {
  start: Uint8Array;
  elf?: Elf;
}

const isRegular = ({ mode }: BuildFile): boolean => mode >> 12 === 0o10;
const isExecutable = ({ mode }: BuildFile): boolean => (mode & 0o111) !== 0;

function sampleOf(file: BuildFile): Sample {
  if (!file.source || !isRegular(file) || file.size === 0) return { start: new Uint8Array() };
  return withReader(file.source, (read) => {
    const start = read(0, Math.min(file.size, FILE_SAMPLE_BYTES));
    return { start, elf: readElf(start, read) };
  });
}

function findIn(
  file: BuildFile,
  { start, elf }: Sample,
  name: string,
  macros: MacroContext,
): Found[] {
  const { path, source } = file;
  if (!source || file.linkTo) return [];
  try {
    const python = pythonDependencies(path, source, name, macros);
    const found = python ? [python] : [];
    if (!isRegular(file)) return found;
    if (elf) found.push(elfDependencies(elf, path, isExecutable(file)));
    else if (isPkgconfigPath(path)) found.push(pkgconfigDependencies(readText(source), path));
    else if (isExecutable(file)) found.push(scriptDependencies(start));
    return found;
  } catch (cause) {
    if (!(cause instanceof RpmkitError)) throw cause;
    throw new RpmkitError(`Cannot find the dependencies of ${path}: ${cause.message}`, { cause });
  }
}

function setKinds(header: Header, kinds: FileKind[], format: number): void {
  const dictionary = new Map<string, number>();
  const indexes = kinds.map((kind) => {
    const text = kind[format >= 6 ? 1 : 0];
    if (!dictionary.has(text)) dictionary.set(text, dictionary.size);
    return dictionary.get(text)!;
  });
  header.set(format >= 6 ? Tag.MIMEDICT : Tag.CLASSDICT, [...dictionary.keys()]);
  header.set(format >= 6 ? Tag.FILEMIMEINDEX : Tag.FILECLASS, indexes);
}

function setDependencies(header: Header, perFile: Found[]): void {
  const [provide, require] = (["provides", "requires"] as const)
    .map((kind) => mergeDependencies(header, kind, perFile.flatMap((found) => found[kind])));
  const references = perFile.map(({ provides, requires }) => [
    ...new Set([...provides.map(provide), ...requires.map(require)]),
  ]);
  let total = 0;
  const starts = references.map(({ length }) => length > 0 ? (total += length) - length : 0);
  if (total === 0) return;
  header.set(Tag.DEPENDSDICT, references.flat())
    .set(Tag.FILEDEPENDSX, starts)
    .set(Tag.FILEDEPENDSN, references.map(({ length }) => length));
}

/**
 * Adds the Provides and Requires that follow from a package's files, which are in the header's
 * order, and sets each file's class, colour and dependencies. Add any later dependency with
 * `mergeDependencies`.
 */
export function generateDependencies(
  header: Header,
  files: readonly BuildFile[],
  macros: MacroContext,
  { warn, tags = [], format = Number(macros.expand("%{?_rpmformat}")) || 4 }: GenerateOptions,
): void {
  if (files.length === 0) return;
  const name = header.string(Tag.NAME) ?? "";
  const filters = {
    provides: dependencyFilter("provides", macros, tags),
    requires: dependencyFilter("requires", macros, tags),
  };
  const flags = { provides: Sense.FIND_PROVIDES, requires: Sense.FIND_REQUIRES };
  const kinds: FileKind[] = [];
  const colors: number[] = [];
  const perFile = files.map((file) => {
    const sample = sampleOf(file);
    const { elf } = sample;
    if (elf?.damaged) warn(`${file.path} is a damaged ELF file, so dependencies may be missing`);
    kinds.push(classifyFile(file, sample.start, elf));
    colors.push(elf && isExecutable(file) ? elf.bits / 32 : 0);
    const wanted = (["provides", "requires"] as const).filter((k) =>
      filters[k].takesFile(file.path)
    );
    const kept: Found = { provides: [], requires: [] };
    for (const found of wanted.length > 0 ? findIn(file, sample, name, macros) : []) {
      for (const kind of wanted) {
        for (const dependency of found[kind].filter(filters[kind].takes)) {
          kept[kind].push({ ...dependency, flags: dependency.flags | flags[kind] });
        }
      }
    }
    return kept;
  });
  const binary = files.find((_, i) => colors[i] !== 0);
  if (binary && header.string(Tag.ARCH) === "noarch") {
    const message = `${binary.path} is built for one architecture, but ${name} is noarch`;
    if (macros.expand("%{?_binaries_in_noarch_packages_terminate_build}") === "0") warn(message);
    else throw new RpmkitError(`${message}. Remove the file or "BuildArch: noarch"`);
  }
  setKinds(header, kinds, format);
  header.set(Tag.FILECOLORS, colors);
  setDependencies(header, perFile);
}
