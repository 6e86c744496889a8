import { basename } from "@std/path";
import { type Found, unversioned } from "./found.ts";
import { type Elf, ElfType } from "./read_elf.ts";

/** Alpha has only ever been 64-bit, so its sonames carry no mark. */
const ALPHA_MACHINES = [41, 0x9026];

/** Other names are those of plug-ins, which nothing links against. */
const isLibraryName = (name: string): boolean =>
  /^(lib|ld[-.\d])/.test(name) && name.includes(".so");

/** The sonames and symbol versions that an ELF file offers and needs. */
export function elfDependencies(elf: Elf, path: string, executable: boolean): Found {
  const mark = elf.bits === 64 && !ALPHA_MACHINES.includes(elf.machine) ? "(64bit)" : "";
  const named = (library: string, version = "") =>
    isLibraryName(library)
      ? [unversioned(version || mark ? `${library}(${version})${mark}` : library)]
      : [];
  const found: Found = { provides: [], requires: [] };
  const soname = elf.soname ?? basename(path);
  found.provides = elf.definedVersions.flatMap((version) => named(soname, version));
  if (elf.type === ElfType.SHARED && elf.dynamic && !elf.program) {
    found.provides.push(...named(soname));
  }
  if (executable || !elf.interpreter) {
    found.requires = [
      ...elf.neededVersions.flatMap(({ library, version }) => named(library, version)),
      ...elf.needed.flatMap((library) => named(library)),
      ...elf.onlyGnuHash ? [unversioned("rtld(GNU_HASH)")] : [],
    ];
  }
  return found;
}
