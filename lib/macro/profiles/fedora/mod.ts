import type { MacroContext } from "../../macro_context.ts";
import { defineBuildMacros } from "../build/mod.ts";
import type { Release } from "../release.ts";
import arches from "./arches.macros" with { type: "text" };
import build from "./build.macros" with { type: "text" };
import directories from "./directories.macros" with { type: "text" };
import { adaptToEpel } from "./epel.ts";
import { defineFonts } from "./fonts.ts";
import { defineForge } from "./forge.ts";
import { defineGo } from "./go.ts";
import languages from "./languages.macros" with { type: "text" };
import python from "./python.macros" with { type: "text" };
import { definePython } from "./python.ts";
import { defineRelease } from "./release.ts";
import { defineRust } from "./rust.ts";
import systemd from "./systemd.macros" with { type: "text" };
import { defineGnome, defineR } from "./upstreams.ts";
import { defineWordwrap } from "./wordwrap.ts";

/** Defines the macros that a minimal build root of this release of Fedora or EPEL has. */
export function defineFedora(context: MacroContext, release: Release): void {
  const files = { directories, arches, build, languages, python, systemd };
  for (const [name, text] of Object.entries(files)) {
    context.loadMacroFile(text, `<fedora>/${name}.macros`);
  }
  defineRelease(context, release);
  definePython(context, release);
  defineRust(context);
  defineForge(context);
  defineGo(context);
  defineFonts(context);
  defineR(context);
  defineGnome(context);
  defineWordwrap(context);
  defineBuildMacros(context);
  if (release.family === "epel") adaptToEpel(context, release.number);
}
