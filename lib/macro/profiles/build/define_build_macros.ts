import type { MacroContext } from "../../macro_context.ts";
import { COMPILER_FLAGS, exportFlags } from "../stock/autotools.ts";
import cmake from "./cmake.macros" with { type: "text" };
import directories from "./directories.macros" with { type: "text" };
import flags from "./flags.macros" with { type: "text" };
import interpreters from "./interpreters.macros" with { type: "text" };
import meson from "./meson.macros" with { type: "text" };
import { definePyproject } from "./pyproject.ts";
import python from "./python.macros" with { type: "text" };
import services from "./services.macros" with { type: "text" };

/** Defines the macros of build scripts, scriptlets and file lists that Fedora and EPEL share. */
export function defineBuildMacros(context: MacroContext): void {
  const files = { flags, cmake, meson, services, python, interpreters, directories };
  for (const [name, text] of Object.entries(files)) {
    context.loadMacroFile(text, `<build>/${name}.macros`);
  }
  definePyproject(context);
  const exports = exportFlags({
    ...COMPILER_FLAGS,
    VALAFLAGS: "build_valaflags",
    LDFLAGS: "build_ldflags",
    LT_SYS_LIBRARY_PATH: "__libtool_path",
    CC: "build_cc",
    CXX: "build_cxx",
  });
  context.set("set_build_flags", exports, { origin: { file: "<build>/flags" } });
}
