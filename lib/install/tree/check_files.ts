import { FileFlag, type FileInfo, filesOf, type Header, Tag } from "../../header/mod.ts";
import { payloadKind } from "../../package/mod.ts";
import { labelOf } from "../plan/identity.ts";
import { configFate, erasedConfigFate, sameContent } from "./config_fate.ts";
import { spaceProblems } from "./disk_space.ts";
import { chosenStates } from "./excluded_files.ts";
import { RootTree, splitPath, statusOf } from "./root_tree.ts";
import { type Claim, FileState, isPresent, type TreeElement, type TreeFlags } from "./types.ts";

/** The start of the names that files have until they are whole. No package may use it. */
export const STAGING_PREFIX = ".rpmkit-new-";

/** What a transaction will do to each file. */
export interface FilePlan {
  tree: RootTree;
  flags: TreeFlags;
  /** Conflicts, bad names and lack of space. With any, nothing may be installed. */
  problems: string[];
  /** Each element's files, in its header's order. */
  claims: Map<TreeElement, Claim[]>;
  /** For each element, the files of installed packages that it takes over, with their new state. */
  takenOver: Map<TreeElement, { number: number; index: number; state: number }[]>;
}

function canShare(a: FileInfo, b: FileInfo): boolean {
  if ((a.flags | b.flags) & FileFlag.GHOST) return true;
  return sameContent(a, b) && a.user === b.user && a.group === b.group &&
    (a.mode === b.mode || payloadKind(a.mode) === "symlink");
}

/** Of two ELF files of different classes, the one that gives way. */
function loserByColor(a: Claim, b: Claim, flags: TreeFlags): Claim | undefined {
  const { color = 3, preferredColor = 2 } = flags;
  const [first, second] = [a.file.color & color, b.file.color & color];
  if (!first || !second || first === second) return;
  return first & preferredColor ? b : second & preferredColor ? a : undefined;
}

/** An upgrade cannot put a file where a folder is, or a folder where a symlink is. */
function blocksUpgrade(old: Claim, claim: Claim, tree: RootTree): boolean {
  const [from, to] = [payloadKind(old.file.mode), payloadKind(claim.file.mode)];
  if (from === to || claim.file.flags & FileFlag.GHOST) return false;
  if (from !== "directory" && !(from === "symlink" && to === "directory")) return false;
  if (claim.header.has(Tag.PRETRANS) || claim.header.has(Tag.PRETRANSPROG)) return false;
  return payloadKind(statusOf(tree.locate(old.file.path))?.mode ?? 0) === from;
}

/** Sets a new file against the others that have its path, installed or ahead of it in the order. */
function settleRivals(claim: Claim, others: readonly Claim[], plan: FilePlan): void {
  const element = claim.element!;
  for (const other of others) {
    if (!isPresent(claim.state)) return;
    if (!isPresent(other.state) || other.element === element) continue;
    if (other.element?.action === "erase") {
      if (!blocksUpgrade(other, claim, plan.tree)) continue;
    } else {
      if (canShare(claim.file, other.file)) continue;
      const loser = loserByColor(claim, other, plan.flags);
      if (loser || plan.flags.replaceFiles) {
        const state = loser ? FileState.WRONG_COLOR : FileState.REPLACED;
        if (loser === claim || other.element) (loser ?? other).state = state;
        else {plan.takenOver.get(element)!.push({
            number: other.number!,
            index: other.index,
            state,
          });}
        continue;
      }
    }
    plan.problems.push(
      other.element?.action === "install"
        ? `file ${claim.file.path} conflicts between attempted installs of ${element.label} and ` +
          other.element.label
        : `file ${claim.file.path} from install of ${element.label} conflicts with file from ` +
          `package ${labelOf(other.header)}`,
    );
  }
}

/** Decides what happens at one path. Installed packages come first, then the elements in order. */
async function settlePath(claims: Claim[], plan: FilePlan): Promise<void> {
  const { tree, flags } = plan;
  const incoming = claims.filter((claim) => claim.element?.action === "install");
  const old = claims.filter((claim) => claim.number !== undefined && isPresent(claim.state));
  incoming.forEach((claim, i) => settleRivals(claim, [...old, ...incoming.slice(0, i)], plan));
  let first: Claim | undefined;
  for (const claim of incoming) {
    const { file, state } = claim;
    if (file.flags & FileFlag.GHOST || !(isPresent(state) || state === FileState.REPLACED)) {
      continue;
    }
    const isConfig = [claim, ...old].some(({ file }) =>
      (file.flags & (FileFlag.CONFIG | FileFlag.GHOST)) === FileFlag.CONFIG
    );
    if (!isConfig) claim.fate = "write";
    else if (!first || first.fate === "skip") {
      claim.fate = await configFate(claim, old, tree.locate(file.path), !!flags.allFiles);
    } else if (sameContent(first.file, file)) claim.fate = "skip";
    else claim.fate = first.fate === "rpmnew" ? "rpmnew" : "write";
    if (!first || claim.fate !== "skip") first = claim;
  }
  const last = old.at(-1);
  if (!last || old.some((claim) => !claim.element)) return;
  if (incoming.some((claim) => isPresent(claim.state))) return;
  last.fate = last.file.flags & FileFlag.CONFIG
    ? await erasedConfigFate(last, tree.locate(last.file.path))
    : "remove";
}

function nameProblem({ path, linkTo }: FileInfo): string | undefined {
  if (!path.startsWith("/") || /\/\.\.(\/|$)/.test(path)) return "is not a plain absolute path";
  if (path.includes(`/${STAGING_PREFIX}`)) return "has a name kept for temporary files";
  if (!path.isWellFormed() || !linkTo.isWellFormed()) return "has a name or target not in UTF-8";
}

/** The tree as it will be once the new packages' symlinks are there. */
function futureTree(elements: readonly TreeElement[], tree: RootTree): RootTree {
  const links = new Map<string, string>();
  for (const { action, files } of elements) {
    for (const file of action === "install" ? files : []) {
      if (file.linkTo) links.set(tree.canonical(file.path), file.linkTo);
    }
  }
  return new RootTree(tree.root, links);
}

/**
 * Decides the fate of every file of the ordered elements, and finds what stands in their way. It
 * changes nothing. `installed` is the whole database, with the packages to be erased.
 */
export async function checkFiles(
  elements: readonly TreeElement[],
  installed: Iterable<{ number: number; header: Header }>,
  tree: RootTree,
  flags: TreeFlags = {},
): Promise<FilePlan> {
  const plan: FilePlan = { tree, flags, problems: [], claims: new Map(), takenOver: new Map() };
  tree.forget();
  const future = futureTree(elements, tree);
  const paths = new Map<string, Claim[]>();
  const names = new Set<string>();
  for (const element of elements) {
    const { header, action, files } = element;
    const states = action === "install" ? chosenStates(element, flags) : [];
    const number = action === "erase" ? element.number ?? -1 : undefined;
    const claims = files.map((file, index): Claim => {
      const state = states[index] ?? file.state ?? FileState.NORMAL;
      return { file, index, header, element, number, state, fate: "skip" };
    });
    plan.claims.set(element, claims);
    plan.takenOver.set(element, []);
    for (const claim of claims) {
      const { path } = claim.file;
      const problem = nameProblem(claim.file);
      if (problem) {
        if (action === "install") plan.problems.push(`file ${path} of ${element.label} ${problem}`);
        continue;
      }
      const key = future.canonical(path);
      if (!paths.get(key)?.push(claim)) paths.set(key, [claim]);
      names.add(splitPath(path)[1]);
    }
  }
  const erased = new Set(elements.map(({ action, number }) => action === "erase" && number));
  for (const { number, header } of installed) {
    if (erased.has(number) || !header.strings(Tag.BASENAMES).some((n) => names.has(n))) continue;
    filesOf(header).forEach((file, index) => {
      if (!names.has(splitPath(file.path)[1])) return;
      const state = file.state ?? FileState.NORMAL;
      paths.get(future.canonical(file.path))
        ?.unshift({ file, index, header, number, state, fate: "skip" });
    });
  }
  for (const claims of paths.values()) await settlePath(claims, plan);
  if (!flags.ignoreSize && !flags.justDb) plan.problems.push(...await spaceProblems(plan, paths));
  tree.forget();
  return plan;
}
