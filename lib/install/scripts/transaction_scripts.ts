import type { Header } from "../../header/mod.ts";
import type { Element } from "../element.ts";
import type { ScriptRunner } from "./script_runner.ts";
import { type InstalledHeader, ScriptSchedule } from "./script_schedule.ts";

/**
 * The scriptlets and triggers of one transaction. Call `beforeTransaction`; then for each element
 * `beforeInstall` and `afterInstall`, or `beforeErase` and `afterErase`; then `afterTransaction`.
 * An element whose `before…` gives false has failed: leave it, and do not call its `after…`.
 */
export class TransactionScripts {
  readonly #schedule: ScriptSchedule;

  /** `installed` is the database as it is before the transaction. */
  constructor(
    private readonly runner: ScriptRunner,
    elements: readonly Element[],
    installed: readonly InstalledHeader[],
  ) {
    this.#schedule = new ScriptSchedule(elements, installed);
  }

  /** Gives the elements to skip: those whose `%pretrans` or `%preuntrans` failed, and their erases. */
  async beforeTransaction(): Promise<Set<Element>> {
    const { elements } = this.#schedule;
    const failed = new Set<Element>();
    const erases = elements.filter(({ action }) => action === "erase");
    for (const element of [...elements.filter(({ action }) => action === "install"), ...erases]) {
      const orphaned = element.replacedBy && failed.has(element.replacedBy);
      if (orphaned || !await this.runner.runAll(this.#schedule.opening(element))) {
        failed.add(element);
      }
    }
    await this.runner.runAll(this.#schedule.beforeErases(erases.filter((it) => !failed.has(it))));
    return failed;
  }

  /** Before any of the package's files is written. False if `%pre` failed. */
  beforeInstall(element: Element): Promise<boolean> {
    return this.runner.runAll(this.#schedule.beforeInstall(element));
  }

  /** Once the files are in place and the database holds `header`, which has the files' states. */
  async afterInstall(element: Element, header?: Header): Promise<void> {
    await this.runner.runAll(this.#schedule.afterInstall(element, header));
  }

  /** Before any of the package's files is removed. False if `%preun` failed. */
  beforeErase(element: Element): Promise<boolean> {
    return this.runner.runAll(this.#schedule.beforeErase(element));
  }

  /** Once the files are gone, and before the database row is removed. */
  async afterErase(element: Element): Promise<void> {
    await this.runner.runAll(this.#schedule.afterErase(element));
  }

  /** After the last element, whether or not some failed. */
  async afterTransaction(): Promise<void> {
    await this.runner.runAll(this.#schedule.closing());
  }
}
