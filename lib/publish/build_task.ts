import { resolve } from "@std/path";
import { statIfExists } from "../base/mod.ts";
import { buildSpec } from "../build/mod.ts";
import type { Job } from "./job.ts";
import { type Output, runShell } from "./local_destination.ts";
import { type ExpectedFile, expectedFiles, findBuilt, readPackageFile } from "./package_files.ts";

/** The files that the configured builder leaves for a spec. */
export function filesOf(job: Job): ExpectedFile[] {
  return expectedFiles(job.spec, job.setting("BUILD_RESULT_DIRECTORY", "path"));
}

async function buildByCommand(job: Job, template: string, output?: Output): Promise<void> {
  const { sign, signal } = job.options;
  const command = job.values.with("specfile", resolve(job.outcome.spec))
    .command(template.includes("%{specfile}") ? template : `${template} %{specfile}`);
  const stamp = (path: string): string | undefined => {
    const info = statIfExists(path);
    return info && `${info.ino} ${info.size} ${info.mtime?.getTime()} ${info.ctime?.getTime()}`;
  };
  const expected = filesOf(job);
  const before = new Map(expected.map(({ path }) => [path, stamp(path)]));
  await runShell("BUILD_COMMAND", command, { output, signal });
  // What an earlier build left must not pass for the work of this one.
  const isNew = (path: string): unknown => stamp(path) && stamp(path) !== before.get(path);
  job.files = await findBuilt(expected, (message) => job.warn(message), isNew);
  for (const { path } of job.files) await sign?.(path);
}

/** Builds a spec's source and binary packages, and signs them if asked. */
export async function buildTask(job: Job): Promise<void> {
  const { config, macros, sign, signal, report, dryRun } = job.options;
  const { spec } = job.outcome;
  const command = config.text("BUILD_COMMAND");
  const held: Uint8Array[] = [];
  const quiet = config.flag("QUIET");
  const output = quiet ? (bytes: Uint8Array) => void held.push(bytes) : job.options.output;
  if (dryRun) job.files = filesOf(job).filter(({ optional }) => !optional);
  const text = `build ${sign ? "and sign " : ""}${spec}${command ? ` with ${command}` : ""}`;
  await job.step(text, async () => {
    if (command) return await buildByCommand(job, command, output);
    const { packages } = await buildSpec(spec, macros, {
      noDeps: config.flag("BUILD_NODEPS"),
      finish: sign,
      output,
      signal,
      report: (diagnostic) => (!quiet || diagnostic.level === "warning") && report?.(diagnostic),
    });
    job.files = await Promise.all(packages.map(readPackageFile));
  }).catch((error) => {
    held.forEach((bytes) => job.options.output?.(bytes));
    throw error;
  });
}
