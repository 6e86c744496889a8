import { dirname } from "@std/path";
import type { Database, InstalledPackage } from "../database/mod.ts";
import { filesOf } from "../header/mod.ts";
import type { Element } from "./element.ts";
import { Journal } from "./journal.ts";
import { labelOf } from "./plan/identity.ts";
import { planTransaction } from "./plan/mod.ts";
import { type InstalledHeader, ScriptRunner } from "./scripts/mod.ts";
import type { TransactionRequest } from "./transaction_request.ts";
import { requestDigest, resumedElements } from "./transaction_resume.ts";
import { checkFiles, type FilePlan, relocate, RootTree } from "./tree/mod.ts";

/** A checked transaction. It may run only if it has no problems and no failed dependencies. */
export interface PreparedTransaction {
  request: TransactionRequest;
  digest: string;
  /** An element for each of the request's packages, whether or not it is to be installed. */
  incoming: Element[];
  elements: Element[];
  /** The database as it was checked. */
  installed: readonly InstalledPackage[];
  /** The database as it was before the transaction's first run. */
  before: InstalledHeader[];
  files: FilePlan;
  /** Makes `files` anew, from the tree as it now is. */
  planFiles(): Promise<FilePlan>;
  /** The record of an earlier run that this one finishes. */
  journal?: Journal;
  failedDependencies: string[];
  problems: string[];
  /** Packages that give way to others of the request. */
  notes: string[];
}

/** Plans a request, or takes up its interrupted run, and finds every problem. It changes nothing. */
export async function prepareTransaction(
  request: TransactionRequest,
  database?: Database,
): Promise<PreparedTransaction> {
  const { operation, erase, platform, planFlags, root, warn } = request;
  const installed = database?.packages ?? [];
  const unmovable = new Map<Element, string[]>();
  const incoming = request.incoming.map(({ pkg, path }) => {
    const label = labelOf(pkg.header);
    const { header, problems } = relocate(pkg.header, label, request.relocation);
    const files = filesOf(header);
    const element: Element = { action: "install", header, label, files, source: path };
    unmovable.set(element, problems);
    return element;
  });
  const digest = await requestDigest(request);
  const found = database && Journal.read(Deno.realPathSync(dirname(database.file)));
  const resumed = found?.plan.request === digest
    ? resumedElements(found, incoming, installed)
    : undefined;
  if (found) {
    warn(
      resumed
        ? "Finishing an interrupted transaction"
        : "An earlier transaction was left unfinished, and this is not the same one",
    );
  }
  const plan = resumed
    ? { elements: resumed, failedDependencies: [], unmatched: [], refused: [], warnings: [] }
    : planTransaction({ operation, incoming, erase, installed, platform, flags: planFlags });
  const { elements, failedDependencies } = plan;
  const rows = new Set(installed.map(({ number }) => number));
  const pending = elements.filter(({ action, number }) =>
    action === "install" ? number === undefined : rows.has(number!)
  );
  const own = new Set(elements.map(({ number }) => number));
  const before = [
    ...installed.filter(({ number }) => !own.has(number)),
    ...elements.filter(({ action }) => action === "erase")
      .map(({ number, header }) => ({ number: number!, header })),
  ];
  const planFiles = (): Promise<FilePlan> =>
    checkFiles(pending, installed, new RootTree(root), { ...request.treeFlags, warn });
  const files = await planFiles();
  const problems = [
    ...plan.unmatched,
    ...plan.refused,
    ...elements.flatMap((element) => unmovable.get(element) ?? []),
    ...files.problems,
    ...new ScriptRunner({ ...request.scripts, root }).checkPossible(elements, before),
  ];
  return {
    request,
    digest,
    incoming,
    elements,
    installed,
    before,
    files,
    planFiles,
    journal: resumed && found,
    failedDependencies,
    problems,
    notes: plan.warnings,
  };
}
