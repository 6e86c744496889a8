import type { MacroContext } from "../../macro_context.ts";
import arches from "./arches.macros" with { type: "text" };
import { defineAutosetup } from "./autosetup.ts";
import { defineAutotools } from "./autotools.ts";
import build from "./build.macros" with { type: "text" };
import { defineConditionals } from "./conditionals.ts";
import directories from "./directories.macros" with { type: "text" };
import programs from "./programs.macros" with { type: "text" };
import settings from "./settings.macros" with { type: "text" };
import { defineSysusers } from "./sysusers.ts";

/** Defines what a stock rpm 6 has on Linux, less the values that vary with the target. */
export function defineStock(context: MacroContext): void {
  for (const [name, text] of Object.entries({ directories, programs, arches, settings, build })) {
    context.loadMacroFile(text, `<stock>/${name}.macros`);
  }
  defineConditionals(context);
  defineAutosetup(context);
  defineAutotools(context);
  defineSysusers(context);
}
