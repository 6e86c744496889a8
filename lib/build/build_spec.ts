import { join } from "@std/path";
import { type Place, RpmkitError, statIfExists } from "../base/mod.ts";
import type { MacroContext } from "../macro/mod.ts";
import { type Dependency, parseDependencies, Sense } from "../requirement/mod.ts";
import { type EvaluatedSpec, evaluateSpec, type SpecSource, SpecText } from "../spec/mod.ts";
import { writeBinaryPackages, writeSourcePackage } from "./assemble/mod.ts";
import { collectFiles } from "./files/mod.ts";
import { processBuildRoot } from "./process/mod.ts";
import { BuildFolders } from "./run/build_folders.ts";
import { buildMacros } from "./run/build_macros.ts";
import { checkRequirements } from "./run/check_requirements.ts";
import { type BuildOptions, type BuildResult, planBuild, UnmetDependencies } from "./run/mod.ts";
import { PackageStage } from "./run/package_stage.ts";
import { ScriptRunner } from "./run/script_runner.ts";
import { withSpecParts } from "./run/spec_parts.ts";

/** No rpm provides this, so a package that skipped part of its build cannot be installed. */
const SHORT_CIRCUITED: Dependency = {
  name: "rpmlib(ShortCircuited)",
  flags: Sense.RPMLIB | Sense.LESS | Sense.EQUAL,
  version: "4.9.0-1",
};

function checkEpoch({ policy }: MacroContext): void {
  const given = policy.env.SOURCE_DATE_EPOCH;
  if (!given || (/^\d+$/.test(given) && Number(given) < 2 ** 32)) return;
  throw new RpmkitError(`SOURCE_DATE_EPOCH is "${given}". Give the seconds since 1970`);
}

function sourcePath({ macros }: EvaluatedSpec, { fileName }: SpecSource): string {
  return join(macros.expand("%{_sourcedir}"), fileName);
}

function checkSources(spec: EvaluatedSpec, place: Place): void {
  const missing = spec.sources.filter(({ excluded }) => !excluded)
    .map((source) => sourcePath(spec, source)).filter((path) => !statIfExists(path));
  if (missing.length === 0) return;
  const list = missing.map((path) => `\n\t${path}`).join("");
  throw new RpmkitError(`Sources are missing (getsources downloads them):${list}`, { place });
}

/** Waits for work that cannot itself be stopped, but no longer than until `signal` fires. */
async function unlessStopped<T>(work: Promise<T>, what: string, signal?: AbortSignal): Promise<T> {
  const stopped = Promise.withResolvers<never>();
  const stop = (): void => stopped.reject(new RpmkitError(`Interrupted while ${what}`));
  if (signal?.aborted) stop();
  signal?.addEventListener("abort", stop);
  // The pause lets in a signal that came during synchronous work.
  const done = work.then((value) => new Promise<T>((go) => setTimeout(go, 1, value)));
  return await Promise.race([stopped.promise, done])
    .finally(() => signal?.removeEventListener("abort", stop));
}

/**
 * Builds a spec as rpmbuild does. It runs the spec's code, whatever the policy of `given` says.
 *
 * ```ts
 * const { packages } = await buildSpec("hello.spec", await loadMacros({}), { stage: "b" });
 * ```
 */
export async function buildSpec(
  path: string,
  given: MacroContext,
  options: BuildOptions = {},
): Promise<BuildResult> {
  const { report, signal, stage } = options;
  const tasks = planBuild(options);
  const place = { file: path };
  const warn = (message: string): void => report?.({ level: "warning", message, place });
  const macros = await buildMacros(given, options.buildRoot);
  checkEpoch(macros);
  const text = await SpecText.read(path);
  const building = stage !== "s" && [...tasks].some((task) => task !== "clean");
  const spec = await evaluateSpec(text, macros, { building });
  spec.diagnostics.splice(0).forEach((diagnostic) => report?.(diagnostic));
  const folders = new BuildFolders(spec, path, options.inPlace);
  const installs = tasks.has("install") && spec.scripts.install !== undefined;
  if (installs) folders.checkRootIsOurs();
  const dynamic = tasks.has("generate_buildrequires") && spec.scripts.generate_buildrequires;
  if (stage === "r" && !dynamic) tasks.delete("prep");

  const unchecked: string[] = [];
  const findUnmet = async (requires: Dependency[], conflicts?: Dependency[]): Promise<string[]> => {
    if (!tasks.has("requires")) return [];
    const found = await checkRequirements(spec.macros, requires, conflicts);
    unchecked.push(...found.unchecked);
    if (found.unchecked.length > 0) {
      warn(
        `With no rpm database, these BuildRequires are unchecked: ${found.unchecked.join(", ")}`,
      );
    }
    return found.unmet;
  };
  const { source } = spec;
  const unmet = await findUnmet(source.dependencies("requires"), source.dependencies("conflicts"));
  if (unmet.length > 0) throw new UnmetDependencies(unmet, place);
  if (tasks.has("prep") || tasks.has("source")) checkSources(spec, place);

  using runner = new ScriptRunner(spec, path, folders, options);
  using staged = new PackageStage();
  const write = async (from: EvaluatedSpec, folder: string, work: () => Promise<string[]>) => {
    const all = async (): Promise<void> => {
      for (const file of await staged.add(from.macros, folder, work)) await options.finish?.(file);
    };
    await unlessStopped(all(), "writing packages", signal);
  };
  let dynamicBuildRequires: Dependency[] | undefined;
  let sourcePackage: string | undefined;
  const writeSource = (buildRequiresOnly = false): Promise<void> =>
    write(spec, "_srcrpmdir", async () => {
      const how = { dynamicBuildRequires, buildRequiresOnly, warn, signal };
      return [sourcePackage = await writeSourcePackage(spec, path, how)];
    });

  const steps = Object.keys(spec.scripts).filter((step) => step !== "clean") as "prep"[];
  if (tasks.has("prep") || tasks.has("files") || steps.some((step) => tasks.has(step))) {
    folders.create(tasks.has("prep"));
  }
  if (tasks.has("prep")) await runner.run("prep");
  if (dynamic) {
    const lines = (await runner.run("generate_buildrequires", true)).split("\n");
    try {
      dynamicBuildRequires = lines.flatMap((line) => parseDependencies(line));
    } catch (error) {
      if (!(error instanceof RpmkitError)) throw error;
      throw new RpmkitError(`In the output of %generate_buildrequires: ${error.message}`, {
        place,
      });
    }
    const unmet = await findUnmet(dynamicBuildRequires);
    // Tools that fill a build root ask with --nodeps, and expect the list as if all were unmet.
    if (options.noDeps && (stage === "r" || stage === "d")) {
      unmet.push("none was checked, as --nodeps asks");
    }
    if (unmet.length > 0) {
      await writeSource(true);
      throw new UnmetDependencies(unmet, place, staged.commit());
    }
  }
  if (tasks.has("conf")) await runner.run("conf");
  if (tasks.has("build")) await runner.run("build");
  if (installs) {
    folders.createRoot(true);
    await runner.run("install");
    const processing = processBuildRoot(spec.macros, folders.root, { warn });
    await unlessStopped(processing, "processing the build root", signal);
  }
  const whole = tasks.has("files") && await withSpecParts(text, macros, folders.parts) || spec;
  if (tasks.has("check")) await runner.run("check");

  if (tasks.has("files")) {
    folders.createRoot(false);
    const where = { buildRoot: folders.root, buildDir: folders.work, warn };
    const collected = await unlessStopped(collectFiles(whole, where), "listing files", signal);
    for (const { header } of options.shortCircuit ? whole.packages : []) {
      header.setDependencies("requires", [...header.dependencies("requires"), SHORT_CIRCUITED]);
    }
    if (tasks.has("source")) await writeSource();
    if (tasks.has("binary")) {
      const how = { ...where, sourcePackage, signal };
      await write(whole, "_rpmdir", () => writeBinaryPackages(whole, collected, how));
    }
  } else if (tasks.has("source")) await writeSource();

  if (tasks.has("clean") && tasks.has("binary")) await runner.run("clean");
  const packages = staged.commit();
  if (tasks.has("clean")) folders.remove();
  for (const source of options.removeSources ? spec.sources : []) {
    const file = sourcePath(spec, source);
    if (!source.excluded && statIfExists(file, { follow: false })) Deno.removeSync(file);
  }
  if (options.removeSpec) Deno.removeSync(path);
  return { packages, unchecked };
}
