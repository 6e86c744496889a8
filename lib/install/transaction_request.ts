import type { Element } from "./element.ts";
import type { IncomingPackage } from "./gather_packages.ts";
import type { InstallPlatform, PlanFlags, PlanRequest } from "./plan/mod.ts";
import type { ScriptOptions } from "./scripts/mod.ts";
import type { RelocateOptions, TreeFlags } from "./tree/mod.ts";

/** What to install or erase, where, and how. */
export interface TransactionRequest {
  operation: PlanRequest["operation"];
  incoming: readonly IncomingPackage[];
  /** The names to erase. */
  erase: readonly string[];
  root: string;
  platform: InstallPlatform;
  planFlags: PlanFlags;
  treeFlags: TreeFlags;
  relocation: RelocateOptions;
  scripts: Omit<ScriptOptions, "root">;
  /** The time to record, in seconds since 1970. */
  time: number;
  warn(message: string): void;
}

/** Hears how a transaction goes. */
export interface TransactionListener {
  /** An element's files are about to change. */
  begin(element: Element): void;
  /** They have changed, or failed to. */
  end(element: Element): void;
  fail(error: unknown): void;
}

/** `skipped` is an erase whose replacement failed, or an element that was never reached. */
export type Outcome = "done" | "failed" | "skipped";
