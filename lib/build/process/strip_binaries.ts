import { decodeBytes, statIfExists, temporaryName } from "../../base/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";
import { withReader } from "../generate/file_reader.ts";
import { ElfType, readElf } from "../generate/read_elf.ts";
import { groupHardLinks, installAs, type RootEntry } from "./root_entries.ts";

const LIBRARY_NAME = /\.(so(\.[^/]*)?|a)$/;

/** The option for `strip`, or nothing where the file is to be left alone. */
function stripOption(source: string, archives: boolean): string | undefined {
  return withReader(source, (read) => {
    const start = read(0, 64);
    if (source.endsWith(".a") && decodeBytes(start).startsWith("!<arch>\n")) {
      return archives ? "--strip-debug" : undefined;
    }
    const elf = readElf(start, read);
    const linked = elf?.type === ElfType.EXECUTABLE || elf?.type === ElfType.SHARED;
    return linked && elf.symbols ? "--strip-unneeded" : undefined;
  });
}

/** `%__strip` as a command. Where its usual place is empty, PATH is searched. */
function stripCommand(macros: MacroContext): string[] {
  const words = (macros.isDefined("__strip") ? macros.expand("%{__strip}") : "strip")
    .split(/\s+/).filter(Boolean);
  if (words[0] === "/usr/bin/strip" && !statIfExists(words[0])) words[0] = "strip";
  return words;
}

/** Strips programs and libraries with the host's `strip`. What it cannot strip stays as it is. */
export async function stripBinaries(
  macros: MacroContext,
  entries: RootEntry[],
  { archives, warn }: { archives: boolean; warn(message: string): void },
): Promise<void> {
  const [program, ...args] = stripCommand(macros);
  if (!program || program === ":") return;
  const files = entries.filter(({ path, isSymlink }) =>
    !isSymlink && !path.startsWith("/usr/lib/debug/")
  );
  for (const { sources, info } of groupHardLinks(files)) {
    if (!((info.mode ?? 0) & 0o111) && !sources.some((name) => LIBRARY_NAME.test(name))) continue;
    const option = stripOption(sources[0], archives);
    if (!option) continue;
    const temporary = temporaryName(sources[0]);
    let result: Deno.CommandOutput;
    try {
      result = await new Deno.Command(program, {
        args: [...args, option, "-D", "-o", temporary, sources[0]],
        stdin: "null",
      }).output();
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
      return warn(
        `Binaries are not stripped: ${program} is missing. Install binutils or set %__strip`,
      );
    }
    // A spec turns stripping off with `%global __strip /bin/true`, which writes nothing.
    const written = statIfExists(temporary);
    if (written && result.success) installAs(temporary, sources, info);
    else if (written) Deno.removeSync(temporary);
    if (!result.success) {
      warn(`${sources[0]} is not stripped: ${decodeBytes(result.stderr).trim()}`);
    }
  }
}
