import type { MacroContext } from "../../macro_context.ts";

const ORIGIN = { origin: { file: "<stock>/autotools" } };
const DIRECTORIES = "prefix exec_prefix bindir sbindir sysconfdir datadir includedir libdir " +
  "libexecdir localstatedir sharedstatedir mandir infodir";

/** The body of `%set_build_flags`: it exports each variable, with a macro as its default. */
export function exportFlags(defaults: Record<string, string>): string {
  return Object.entries(defaults)
    .map(([name, macro]) => `\n  ${name}="\${${name}:-%{?${macro}}}" ; export ${name}`).join(" ; ");
}

/** The variables that every distribution sets, and the macros that hold their values. */
export const COMPILER_FLAGS = {
  CFLAGS: "build_cflags",
  CXXFLAGS: "build_cxxflags",
  FFLAGS: "build_fflags",
  FCFLAGS: "build_fflags",
};

/** `%configure`, `%makeinstall` and `%set_build_flags`. */
export function defineAutotools(context: MacroContext): void {
  const directories = DIRECTORIES.split(" ");
  const command = (...words: string[]) => words.join(" \\\n\t");
  const configure = command(
    "%{_configure} --host=%{_host} --build=%{_build}",
    "--program-prefix=%{?_program_prefix}",
    "--disable-dependency-tracking",
    ...directories.map((name) => `--${name.replace("_", "-")}=%{_${name}}`),
  );
  const make = command("%{__make}", ...directories.map((d) => `${d}=%{?buildroot}%{_${d}}`));
  const flags = exportFlags({ ...COMPILER_FLAGS, LDFLAGS: "build_ldflags" });
  context.set("set_build_flags", flags, ORIGIN);
  context.set("configure", `\n  %{set_build_flags}; \n  ${configure}`, ORIGIN);
  context.set("makeinstall", `\n  ${make} \\\n  install`, ORIGIN);
}
