import { encodeText } from "../base/mod.ts";
import type { InstalledPackage } from "../database/mod.ts";
import { decodeHeader, filesOf, Tag } from "../header/mod.ts";
import { createHasher } from "../package/mod.ts";
import type { Element } from "./element.ts";
import type { Journal, JournalPlan } from "./journal.ts";
import { labelOf } from "./plan/identity.ts";
import type { TransactionRequest } from "./transaction_request.ts";

/** A digest of what a request installs or erases, and where. Other flags may change on a rerun. */
export async function requestDigest(request: TransactionRequest): Promise<string> {
  const { operation, erase, incoming, relocation, treeFlags } = request;
  const { prefix, relocations } = relocation;
  const parts = [operation, erase, prefix, relocations, !!treeFlags.justDb];
  const hasher = await createHasher("sha256");
  hasher.update(encodeText(JSON.stringify(parts)));
  for (const { pkg } of incoming) hasher.update(pkg.headerBytes);
  return hasher.hex();
}

/** The elements and the other rows, as a journal keeps them. */
export function journalElements(
  elements: readonly Element[],
  incoming: readonly Element[],
  installed: readonly InstalledPackage[],
): Pick<JournalPlan, "elements" | "bystanders"> {
  const rows = new Map(installed.map(({ number, blob }) => [number, blob]));
  const entries = elements.map((element) => {
    const { action, number, replacedBy } = element;
    if (action === "install") return { incoming: incoming.indexOf(element) };
    const blob = rows.get(number!)!.toBase64();
    rows.delete(number!);
    return { number, blob, replacedBy: replacedBy && incoming.indexOf(replacedBy) };
  });
  return { elements: entries, bystanders: [...rows.keys()] };
}

/**
 * A journal's elements, in which an install that was recorded has its row. There are none if
 * anything else has changed the database since.
 */
export function resumedElements(
  journal: Journal,
  incoming: readonly Element[],
  installed: readonly InstalledPackage[],
): Element[] | undefined {
  const { plan, path } = journal;
  const unexplained = new Map(installed.map((it) => [it.number, it.header]));
  if (!plan.bystanders.every((number) => unexplained.delete(number))) return;
  const elements = plan.elements.map(({ incoming: at, number, blob, replacedBy }): Element => {
    if (at !== undefined) return incoming[at];
    unexplained.delete(number!);
    const header = decodeHeader(Uint8Array.fromBase64(blob!), path).set(Tag.DBINSTANCE, number!);
    const by = replacedBy === undefined ? undefined : incoming[replacedBy];
    const label = labelOf(header);
    return { action: "erase", header, label, files: filesOf(header), number, replacedBy: by };
  });
  const recorded = new Map<Element, number>();
  for (const [number, header] of unexplained) {
    const label = labelOf(header);
    const element = elements.find((it) => it.action === "install" && it.label === label);
    if (!element || header.number(Tag.INSTALLTID) !== plan.tid) return;
    recorded.set(element, number);
  }
  if (elements.some((it, at) => journal.has(`${at} recorded`) && !recorded.has(it))) return;
  for (const [element, number] of recorded) element.number = number;
  return elements;
}
