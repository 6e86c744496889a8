import { describeError, type Diagnostic, type Place } from "../base/mod.ts";
import type { MacroContext } from "../macro/mod.ts";
import type { EvaluatedSpec } from "../spec/mod.ts";
import type { Output } from "./local_destination.ts";
import type { PackageFile } from "./package_files.ts";
import type { PublishConfig } from "./publish_config.ts";
import type { SpecValues } from "./spec_values.ts";

/** The tasks, in the order in which they run. */
export const TASKS = ["build", "local", "ftp", "scp", "mail", "clean"] as const;

export type Task = typeof TASKS[number];

/** `skipped` follows a failure. `nothing` means that no file had a folder. */
export type Status = "ok" | "failed" | "skipped" | "nothing" | "planned";

/** What became of one spec. */
export interface Outcome {
  spec: string;
  /** `NAME-VERSION-RELEASE`, if the spec could be read. */
  package?: string;
  tasks: Partial<Record<Task, Status>>;
  /** What was done, or with `dryRun` would be. */
  steps: string[];
  error?: string;
}

/** What to do, and whom to tell. */
export interface PublishOptions {
  tasks: readonly Task[];
  config: PublishConfig;
  macros: MacroContext;
  dryRun?: boolean;
  /** Signs one package that was built. */
  sign?: (path: string) => Promise<unknown>;
  /** Hears that a task begins. */
  begin?: (task: Task) => void;
  /** Hears of each step once it is done. */
  progress?: (step: string) => void;
  report?: (diagnostic: Diagnostic) => void;
  /** Hears of each package's failure as it happens. */
  failed?: (message: string) => void;
  /** Takes what builds and local commands print. */
  output?: Output;
  /** Stops a build, and all that would follow. */
  signal?: AbortSignal;
}

/** Records that a spec failed a task, which leaves it out of the later ones. */
export function fail(outcome: Outcome, task: Task, error: unknown, options: PublishOptions): void {
  outcome.tasks[task] = "failed";
  outcome.error = options.config.redact(describeError(error));
  const cause = outcome.error.replace(`${outcome.spec}: `, "");
  options.failed?.(`${outcome.spec}: ${task}: ${cause}`);
}

/** One spec on its way through the tasks. */
export class Job {
  files: PackageFile[] = [];

  constructor(
    readonly outcome: Outcome,
    readonly spec: EvaluatedSpec,
    readonly values: SpecValues,
    readonly options: PublishOptions,
  ) {}

  get failed(): boolean {
    return this.outcome.error !== undefined;
  }

  /** Does a part of a task, unless the spec has failed already. */
  async attempt(task: Task, work: () => Promise<unknown>): Promise<void> {
    if (this.failed) return;
    try {
      this.options.signal?.throwIfAborted();
      this.outcome.tasks[task] = this.options.dryRun ? "planned" : "ok";
      await work();
    } catch (error) {
      fail(this.outcome, task, error, this.options);
    }
  }

  /** Does one thing and records it. A dry run only records it. */
  async step(text: string, work: () => Promise<unknown>): Promise<void> {
    if (!this.options.dryRun) await work();
    this.outcome.steps.push(text);
    this.options.progress?.(text);
  }

  warn(message: string): void {
    const place: Place = { file: this.outcome.spec };
    this.options.report?.({ level: "warning", message, place });
  }

  /** Where the task with this prefix puts a file, if anywhere. */
  folder(prefix: string, { arch }: PackageFile): string | undefined {
    const template = this.options.config.folder(prefix, arch);
    return template && this.values.with("arch", arch).path(template).replace(/(?<=.)\/+$/, "");
  }

  /** A setting with this spec's values in it. */
  setting(name: string, kind: "text" | "path" | "command" = "text"): string | undefined {
    const template = this.options.config.text(name);
    return template && this.values[kind](template);
  }
}
