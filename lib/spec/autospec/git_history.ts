import { basename, dirname, resolve } from "@std/path";
import { decodeBytes, encodeText, reasonOf, RpmkitError, statIfExists } from "../../base/mod.ts";

/** A file's content at one commit. Equal contents are the same object. */
export type Blob = Uint8Array;

/** One commit, with the two files that decide releases and changelogs. */
export interface Commit {
  id: string;
  tree: string;
  parents: Commit[];
  author: string;
  date: Date;
  message: string;
  spec?: Blob;
  changelog?: Blob;
}

/** The ancestry of HEAD, parents first, and whether tracked files differ from HEAD. */
export interface GitHistory {
  commits: Commit[];
  dirty: boolean;
}

/** Overrides of the settings by which a repository could start a program. */
const INERT = ["core.fsmonitor=", "core.hooksPath=/dev/null", "log.showSignature=false"];

type Git = (args: string[], more?: { input?: string[]; config?: string[] }) => Promise<Uint8Array>;

function gitIn(cwd: string, given: Record<string, string>): Git {
  const env = {
    ...Object.fromEntries(Object.entries(given).filter(([name]) => !name.startsWith("GIT_"))),
    // A partial clone would otherwise fetch, by a command that its configuration names.
    GIT_ALLOW_PROTOCOL: "none",
    GIT_NO_LAZY_FETCH: "1",
    GIT_NO_REPLACE_OBJECTS: "1",
    GIT_OPTIONAL_LOCKS: "0",
  };
  return async (args, { input = [], config = [] } = {}) => {
    let child: Deno.ChildProcess;
    try {
      const settings = [...INERT, ...config].flatMap((it) => ["-c", it]);
      child = new Deno.Command("git", {
        args: ["--no-pager", "-C", cwd, ...settings, ...args],
        env,
        clearEnv: true,
        stdin: "piped",
        stdout: "piped",
        stderr: "piped",
      }).spawn();
    } catch (error) {
      throw new RpmkitError(`--git needs git, which cannot be run: ${reasonOf(error)}`);
    }
    const lines = ReadableStream.from(input.length ? [encodeText(input.join("\n") + "\n")] : []);
    // If git stops reading, its status says why.
    const [result] = await Promise.all([child.output(), lines.pipeTo(child.stdin).catch(() => {})]);
    if (result.success) return result.stdout;
    const reason = decodeBytes(result.stderr).trim().split("\n")[0].replace(/^fatal: /, "");
    throw new RpmkitError(`Cannot read the git history: ${reason}`);
  };
}

async function isDirty(git: Git): Promise<boolean> {
  const names = decodeBytes(await git(["config", "--list", "--name-only", "-z"])).split("\0");
  const filters = names.filter((name) => name.startsWith("filter."));
  if (filters.some((name) => /[^ -~]|=/.test(name))) {
    throw new RpmkitError("Cannot turn off a git filter with so unusual a name: rename it");
  }
  const args = ["status", "--porcelain", "-uno", "--no-renames", "--ignore-submodules=all"];
  return (await git(args, { config: filters.map((name) => `${name}=`) })).length > 0;
}

/** The content of each `COMMIT:PATH`, where it is a file. Each distinct one is read once. */
async function readBlobs(git: Git, names: string[]): Promise<(Blob | undefined)[]> {
  const found = decodeBytes(await git(["cat-file", "--batch-check"], { input: names }));
  const ids = found.split("\n").map((line) => /^(\w+) blob \d+$/.exec(line)?.[1] ?? "");
  const input = [...new Set(ids)].filter(Boolean);
  const output = await git(["cat-file", "--batch"], { input });
  const blobs = new Map<string, Blob>();
  let at = 0;
  for (const id of input) {
    const start = output.indexOf(10, at) + 1;
    const size = Number(decodeBytes(output.subarray(at, start)).split(" ")[2]);
    if (Number.isNaN(size)) throw new RpmkitError(`The git object ${id} is missing`);
    blobs.set(id, output.subarray(start, start + size));
    at = start + size + 1;
  }
  return ids.map((id) => blobs.get(id));
}

/** Reads the history of the checkout that holds a spec, in six runs of git however long it is. */
export async function readGitHistory(
  path: string,
  env: Record<string, string>,
): Promise<GitHistory> {
  if (!statIfExists(path)?.isFile || path.includes("\n")) {
    throw new RpmkitError("--git needs the spec as a file in a git checkout");
  }
  const real = Deno.realPathSync(resolve(path));
  const git = gitIn(dirname(real), env);
  const facts = ["rev-parse", "--is-shallow-repository", "--show-prefix"];
  const [shallow, prefix] = decodeBytes(await git(facts)).split("\n");
  if (shallow !== "false") {
    throw new RpmkitError('A shallow clone lacks the history: run "git fetch --unshallow"');
  }
  if (prefix) throw new RpmkitError("--git needs the spec in the top folder of its checkout");

  const format = "--format=%x00%H%x00%T%x00%P%x00%an <%ae>%x00%ct%x00%B%x00";
  const order = ["--topo-order", "--reverse", "--encoding=UTF-8", "--ignore-missing"];
  const fields = decodeBytes(await git(["rev-list", ...order, format, "HEAD", "--"])).split("\0");
  const byId = new Map<string, Commit>();
  for (let at = 1; at < fields.length; at += 7) {
    const [id, tree, parentIds, author, time, message] = fields.slice(at, at + 6);
    const parents = parentIds.split(" ").filter(Boolean).map((it) => byId.get(it));
    if (!parents.every((it) => it !== undefined)) {
      throw new RpmkitError(`A parent of commit ${id} is missing`);
    }
    byId.set(id, { id, tree, parents, author, date: new Date(Number(time) * 1000), message });
  }
  const commits = [...byId.values()];
  const names = commits.flatMap(({ id }) => [`${id}:${basename(real)}`, `${id}:changelog`]);
  const blobs = await readBlobs(git, names);
  commits.forEach((commit, index) => {
    commit.spec = blobs[2 * index];
    commit.changelog = blobs[2 * index + 1];
  });
  return { commits, dirty: !commits.at(-1)?.spec || await isDirty(git) };
}
