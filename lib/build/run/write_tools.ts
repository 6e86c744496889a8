import { fromFileUrl, join } from "@std/path";
import { quoteWord } from "../../base/mod.ts";
import findLang from "./find_lang.sh" with { type: "text" };
import uncompress from "./uncompress.sh" with { type: "text" };

/** The shell line that runs the rpmkit command `$1`, the way this process was itself started. */
export function launchLine(): string {
  const path = (relative: string): string => fromFileUrl(new URL(relative, import.meta.url));
  const words = [Deno.execPath()];
  if (!Deno.build.standalone) {
    if (!import.meta.url.endsWith(".ts")) {
      return `name=$1; shift; exec ${quoteWord(path("../bin/"))}"$name" "$@"`;
    }
    words.push("run", "-A", `--config=${path("../../../deno.json")}`);
    if (import.meta.resolve("@std/path").startsWith("file:")) {
      const map = new URL("../../../scripts/npm_std/import_map.json", import.meta.url);
      words.push(`--import-map=${map}`, "--node-modules-dir=manual");
    }
    words.push(path("../../../cli/main.ts"));
  }
  return `exec ${words.map(quoteWord).join(" ")} "$@"`;
}

/** Writes the programs that build scripts call into a folder. */
export function writeTools(folder: string): void {
  const tools = { uncompress, find_lang: findLang, rpmkit: `#!/bin/sh\n${launchLine()}\n` };
  for (const [name, text] of Object.entries(tools)) {
    Deno.writeTextFileSync(join(folder, name), text, { mode: 0o755 });
  }
}
