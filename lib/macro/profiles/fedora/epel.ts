import type { MacroContext } from "../../macro_context.ts";

/** The architectures that Enterprise Linux 9 and 10 are released for. */
const ARCHES = "aarch64 ppc64le s390x x86_64";

/** What came after both releases. `BuildSystem` needs rpm 4.20, and they have 4.16 and 4.19. */
const LATER = /^buildsystem_|^(gap_upname|hare_arches)$/;

/** Turns Fedora's macros into those of an EPEL build root. */
export function adaptToEpel(context: MacroContext, release: number): void {
  for (const name of context.names()) {
    while (LATER.test(name) && context.isDefined(name)) context.undefine(name);
  }
  const values = {
    java_arches: ARCHES,
    golang_arches_future: ARCHES,
    golang_arches: release < 10 ? `%{ix86} ${ARCHES}` : ARCHES,
    python_wheel_pkg_prefix: "python%{python3_pkgversion}",
  };
  for (const [name, body] of Object.entries(values)) {
    context.set(name, body, { origin: { file: "<epel>" } });
  }
}
