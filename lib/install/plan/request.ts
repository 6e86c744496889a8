import type { InstalledPackage } from "../../database/mod.ts";
import type { Rpmrc } from "../../macro/mod.ts";
import type { Element } from "../element.ts";

/** The options that bear on a plan, named after rpm's. */
export interface PlanFlags {
  nodeps?: boolean;
  noorder?: boolean;
  oldpackage?: boolean;
  replacepkgs?: boolean;
  allmatches?: boolean;
  ignorearch?: boolean;
  ignoreos?: boolean;
}

/** The machine that packages must suit. */
export interface InstallPlatform {
  rpmrc: Rpmrc;
  arch: string;
  os: string;
  /** `%_transaction_color`. Unless it is 0, architectures of one package live side by side. */
  color?: number;
}

/** What the user asks for, and of which system. */
export interface PlanRequest {
  operation: "install" | "upgrade" | "freshen" | "erase";
  incoming?: readonly Element[];
  /** What to erase, each as `NAME[-VERSION[-RELEASE]][.ARCH]`. */
  erase?: readonly string[];
  installed: readonly InstalledPackage[];
  /** Without it, every architecture and system is accepted. */
  platform?: InstallPlatform;
  flags?: PlanFlags;
}

/** A transaction, which may run only if `problems` is empty. Messages are in rpm's words. */
export interface Plan {
  elements: Element[];
  /** Every problem: `unmatched`, then `failedDependencies`, then `refused`. */
  problems: string[];
  /** Names to erase that match no package, or several. */
  unmatched: string[];
  /** What rpm lists under "Failed dependencies:". */
  failedDependencies: string[];
  /** Packages that are for another machine, installed already, or older than what is. */
  refused: string[];
  /** Packages that give way to others of the same request. rpm shows these under `-v`. */
  warnings: string[];
}
