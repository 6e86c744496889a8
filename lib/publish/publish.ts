import { basename, join } from "@std/path";
import { statIfExists, UsageError } from "../base/mod.ts";
import { evaluateSpec, SpecText } from "../spec/mod.ts";
import { buildTask, filesOf } from "./build_task.ts";
import { fail, Job, type Outcome, type PublishOptions, type Task, TASKS } from "./job.ts";
import { mailTask } from "./mail_task.ts";
import { findBuilt } from "./package_files.ts";
import { SpecValues } from "./spec_values.ts";
import { uploadTask } from "./upload_task.ts";

const REQUIRED: Partial<Record<Task, string[]>> = {
  local: ["LOCAL_INSTALL_DIRECTORY"],
  ftp: ["FTP_HOST", "FTP_INSTALL_DIRECTORY"],
  scp: ["SCP_HOST", "SCP_INSTALL_DIRECTORY"],
  mail: ["MAIL_HOST", "MAIL_FROM", "MAIL_TO"],
};

/** A missing setting is better heard of before a long build than after it. */
function checkSettings({ tasks, config }: PublishOptions): void {
  const set = Object.keys(config.dump()).filter((name) => config.list(name).length > 0);
  for (const task of tasks) {
    const missing = REQUIRED[task]?.filter((name) => !set.some((it) => it.startsWith(name))) ?? [];
    if (missing.length > 0) throw new UsageError(`--${task} needs ${missing.join(" and ")}`);
  }
}

async function startJob(outcome: Outcome, options: PublishOptions): Promise<Job> {
  const { macros, tasks, config, report } = options;
  const spec = await evaluateSpec(await SpecText.read(outcome.spec), macros, {});
  // The builder reads the spec again, and reports for itself.
  const builds = tasks.includes("build");
  if (!builds || config.text("BUILD_COMMAND")) spec.diagnostics.forEach((it) => report?.(it));
  await spec.macros.loadLua();
  const job = new Job(outcome, spec, new SpecValues(spec, macros), options);
  outcome.package = job.values.text("%{name}-%{version}-%{release}");
  if (builds) return job;
  const expected = filesOf(job);
  const sends = tasks.some((task) => task !== "mail" && task !== "clean");
  if (sends) job.files = await findBuilt(expected, (message) => job.warn(message));
  else {
    const there = expected.filter(({ path }) => statIfExists(path));
    if (there.length > 0) job.files = await findBuilt(there, () => {});
  }
  return job;
}

/** Removes the built packages, but for one that is itself the published copy. */
async function cleanTask(job: Job): Promise<void> {
  const real = (path: string): string | undefined => statIfExists(path) && Deno.realPathSync(path);
  for (const file of job.files) {
    const { path } = file;
    const folder = job.folder("LOCAL", file);
    const copy = folder && real(join(folder, basename(path)));
    if (real(path) ? real(path) === copy : !job.options.dryRun) continue;
    await job.step(`remove ${path}`, () => Deno.remove(path));
  }
}

/** Runs each task for all specs before the next. A spec that fails one is left out of the rest. */
export async function publish(specs: string[], options: PublishOptions): Promise<Outcome[]> {
  checkSettings(options);
  const tasks = TASKS.filter((task) => options.tasks.includes(task));
  const outcomes: Outcome[] = [...new Set(specs)].map((spec) => ({
    spec,
    tasks: Object.fromEntries(tasks.map((task) => [task, "skipped"])),
    steps: [],
  }));
  const jobs: Job[] = [];
  for (const outcome of outcomes) {
    try {
      jobs.push(await startJob(outcome, options));
    } catch (error) {
      fail(outcome, tasks[0], error, options);
    }
  }
  for (const task of tasks) {
    options.begin?.(task);
    if (task === "mail") await mailTask(jobs);
    else if (task === "build" || task === "clean") {
      const work = task === "build" ? buildTask : cleanTask;
      for (const job of jobs) await job.attempt(task, () => work(job));
    } else await uploadTask(task, jobs);
  }
  return outcomes;
}
