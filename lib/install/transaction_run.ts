import { dirname } from "@std/path";
import { describeError, RpmkitError } from "../base/mod.ts";
import { installedHeader, type WritableDatabase } from "../database/mod.ts";
import { type Header, Tag } from "../header/mod.ts";
import type { Element } from "./element.ts";
import { withPayload } from "./gather_packages.ts";
import { Journal } from "./journal.ts";
import { ScriptRunner, TransactionScripts } from "./scripts/mod.ts";
import type { PreparedTransaction } from "./transaction_prepare.ts";
import type { Outcome, TransactionListener } from "./transaction_request.ts";
import { journalElements } from "./transaction_resume.ts";
import { eraseFiles, installFiles } from "./tree/mod.ts";

const OUT_OF_SPACE = /no space left|disk is full|quota exceeded|file too large/i;

/** A runner that can pass over scripts, while their schedule still counts packages in and out. */
class ReplayRunner extends ScriptRunner {
  muted = false;

  override runAll(...args: Parameters<ScriptRunner["runAll"]>): Promise<boolean> {
    return this.muted ? Promise.resolve(true) : super.runAll(...args);
  }
}

/** Carries elements out in order. Every step is journalled, or shows in the database. */
class Run {
  readonly #runner: ReplayRunner;
  readonly #scripts: TransactionScripts;
  /** Whether files could not be written or removed, which a rerun may manage. */
  #unfinished = false;
  /** A full disk ends the run, so that no later script runs without what it needs. */
  #full = false;

  constructor(
    private readonly prepared: PreparedTransaction,
    private readonly database: WritableDatabase,
    private readonly journal: Journal,
    private readonly listener: TransactionListener,
  ) {
    const { request: { scripts, root }, elements, before } = prepared;
    this.#runner = new ReplayRunner({ ...scripts, root });
    const scripted = elements.filter((it) => !this.#givesWay(it));
    this.#scripts = new TransactionScripts(this.#runner, scripted, before);
  }

  async all(): Promise<Map<Element, Outcome>> {
    const outcomes = new Map<Element, Outcome>();
    try {
      let stopped = new Set<Element>();
      await this.#scriptStep("opening", async () => {
        stopped = await this.#scripts.beforeTransaction();
        return stopped.size === 0;
      });
      await this.#followPretrans();
      for (const [at, element] of this.prepared.elements.entries()) {
        const { action, replacedBy } = element;
        if (this.#full || replacedBy && outcomes.get(replacedBy) !== "done") {
          outcomes.set(element, "skipped");
        } else {
          const done = !stopped.has(element) &&
            await (action === "install" ? this.#install(element, at) : this.#erase(element, at));
          outcomes.set(element, done ? "done" : "failed");
        }
      }
      if (!this.#full) await this.#scripts.afterTransaction();
      if (!this.#unfinished) this.journal.finish();
    } finally {
      this.#runner.close();
    }
    return outcomes;
  }

  /** `%pretrans` exists to rearrange the tree, so what becomes of each file is decided after it. */
  async #followPretrans(): Promise<void> {
    const { prepared } = this;
    if (!prepared.incoming.some(({ header }) => header.has(Tag.PRETRANS))) return;
    prepared.files = await prepared.planFiles();
    if (prepared.files.problems.length > 0) {
      throw new RpmkitError(prepared.files.problems.join("\n"));
    }
  }

  /** Runs scripts, or passes over them if an earlier run finished them. False if they refuse. */
  async #scriptStep(
    step: string,
    work: () => Promise<boolean | void>,
    mute = false,
  ): Promise<boolean> {
    const muted = this.#runner.muted = mute || this.journal.has(step);
    const passed = await work() !== false;
    this.#runner.muted = false;
    if (passed && !muted) this.journal.mark(step);
    return passed;
  }

  async #fileStep(element: Element, work: () => unknown, silent = false): Promise<boolean> {
    if (!silent) this.listener.begin(element);
    let failure: unknown;
    try {
      await work();
    } catch (error) {
      failure = error;
    }
    if (!silent) this.listener.end(element);
    if (failure === undefined) return true;
    this.#unfinished = true;
    this.#full = OUT_OF_SPACE.test(describeError(failure));
    this.listener.fail(failure);
    return false;
  }

  /** Under `-i --replacepkgs` the old copy goes with no scripts of its own. */
  #givesWay({ label, replacedBy }: Element): boolean {
    return this.prepared.request.operation === "install" && replacedBy?.label === label;
  }

  #stored(number: number | undefined): Header | undefined {
    return this.database.packages.find((it) => it.number === number)?.header;
  }

  /** Records a package, and the files that it takes from others, in one step. */
  #record(element: Element, fileStates: number[]): void {
    const { request: { time, platform: { color } }, files } = this.prepared;
    const { tid } = this.journal.plan;
    element.number = this.database.atomically(() => {
      for (const [number, taken] of Map.groupBy(files.takenOver.get(element)!, (it) => it.number)) {
        const header = this.#stored(number)!.clone();
        const states = [...header.numbers(Tag.FILESTATES)];
        for (const { index, state } of taken) states[index] = state;
        this.database.update(number, header.set(Tag.FILESTATES, states));
      }
      return this.database.add(installedHeader(element, { fileStates, time, tid, color }));
    });
  }

  async #install(element: Element, at: number): Promise<boolean> {
    const { request, incoming, files } = this.prepared;
    if (element.number === undefined) {
      const source = request.incoming[incoming.indexOf(element)];
      const unpack = async (): Promise<void> =>
        this.#record(element, await withPayload(source, (it) => installFiles(element, it, files)));
      if (!await this.#scriptStep(`${at} before`, () => this.#scripts.beforeInstall(element))) {
        return false;
      }
      if (!await this.#fileStep(element, unpack)) return false;
      this.journal.mark(`${at} recorded`);
    }
    const header = this.#stored(element.number);
    return await this.#scriptStep(`${at} after`, () => this.#scripts.afterInstall(element, header));
  }

  async #erase(element: Element, at: number): Promise<boolean> {
    const { files } = this.prepared;
    const present = this.#stored(element.number) !== undefined;
    const silent = !present || this.#givesWay(element);
    if (!await this.#scriptStep(`${at} before`, () => this.#scripts.beforeErase(element), silent)) {
      return false;
    }
    if (present && !this.journal.has(`${at} files`)) {
      if (!await this.#fileStep(element, () => eraseFiles(element, files), silent)) return false;
      this.journal.mark(`${at} files`);
    }
    await this.#scriptStep(`${at} after`, () => this.#scripts.afterErase(element), silent);
    if (present) this.database.remove(element.number!);
    return true;
  }
}

/** Carries out a transaction that has no problems, and says how each element fared. */
export async function runTransaction(
  prepared: PreparedTransaction,
  database: WritableDatabase,
  listener: TransactionListener,
): Promise<Map<Element, Outcome>> {
  const { request, digest, elements, incoming, installed } = prepared;
  const problems = [...prepared.failedDependencies, ...prepared.problems];
  if (problems.length > 0) throw new RpmkitError(problems.join("\n"));
  if (database.packages.length !== installed.length) {
    throw new RpmkitError("The database changed during the checks. Run the command again");
  }
  const journal = prepared.journal ?? Journal.start(Deno.realPathSync(dirname(database.file)), {
    request: digest,
    tid: request.time,
    ...journalElements(elements, incoming, installed),
  });
  return await new Run(prepared, database, journal, listener).all();
}
