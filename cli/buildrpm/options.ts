import { UsageError } from "../../lib/base/mod.ts";
import { type BuildOptions, planBuild, type Stage, STAGES } from "../../lib/build/mod.ts";
import type { Arguments, Option } from "../framework/mod.ts";

const stage = { value: "STAGE", choices: [...STAGES] };

/** The options that say what to build, and how far. */
export const buildOptions: Option[] = [
  { long: "spec", short: "b", ...stage, help: "Build from specs" },
  { long: "tarball", short: "t", ...stage, help: "Build from archives that hold a spec" },
  { long: "srpm", short: "r", ...stage, help: "Build from source packages" },
  { long: "rebuild", help: "Build binary packages from source packages, as -rb" },
  { long: "recompile", help: "Compile and install source packages, as -ri --clean" },
  { long: "short-circuit", help: "Skip the stages before the one named" },
  { long: "noprep", help: "Skip %prep" },
  { long: "nocheck", help: "Skip %check" },
  { long: "nobuild", help: "Read the spec and check BuildRequires, and run no section" },
  { long: "nodeps", help: "Do not check BuildRequires" },
  { long: "clean", help: "Remove the build folder on success, whatever the stage" },
  { long: "noclean", help: "Keep the build folder, and skip %clean" },
  { long: "rmsource", help: "Remove the sources and patches on success" },
  { long: "rmspec", help: "Remove the spec on success" },
  { long: "buildroot", value: "DIR", help: "Install into this folder" },
  { long: "build-in-place", help: "Build in the current folder, and skip %prep" },
  { long: "nodebuginfo", help: "Accepted as in rpmbuild; always the case" },
  { long: "dbpath", value: "DIR", help: "Check BuildRequires against this rpm database" },
  { long: "scm", value: "NAME", help: "Apply the patches of %autosetup with this tool" },
  { long: "format", value: "N", choices: ["4", "6"], help: "Write this package format, not 4" },
  { long: "quiet", help: "Show what the sections print only if the build fails" },
  { long: "verbose", short: "v", help: "Accepted as in rpmbuild; the default" },
];

/** What the operands are, and what to do with each. */
export function buildRequest(
  args: Arguments,
): { from: "spec" | "tarball" | "srpm"; options: BuildOptions } {
  const mode = args.oneOf("spec", "tarball", "srpm", "rebuild", "recompile");
  if (!mode && !["clean", "rmsource", "rmspec", "nobuild"].some((name) => args.has(name))) {
    throw new UsageError("Say what to build, such as -ba for source and binary packages");
  }
  const from = mode === "rebuild" || mode === "recompile" ? "srpm" : mode ?? "spec";
  const cleaning = args.oneOf("clean", "noclean") ?? (mode === "recompile" ? "clean" : undefined);
  const options: BuildOptions = {
    stage: mode === "recompile" ? "i" : args.value(from) as Stage | undefined ?? "b",
    shortCircuit: args.has("short-circuit"),
    noPrep: args.has("noprep"),
    noCheck: args.has("nocheck"),
    noBuild: args.has("nobuild") || !mode,
    noDeps: args.has("nodeps") || !(mode || args.has("nobuild")),
    clean: cleaning && cleaning === "clean",
    removeSources: args.has("rmsource"),
    removeSpec: args.has("rmspec"),
    buildRoot: args.value("buildroot"),
    inPlace: args.has("build-in-place"),
  };
  planBuild(options);
  return { from, options };
}
