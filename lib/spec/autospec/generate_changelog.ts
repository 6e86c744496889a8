import { cleanText, RpmkitError } from "../../base/mod.ts";
import { hasUnknown } from "../../macro/mod.ts";
import { formatChangelogDate } from "../edit/changelog_date.ts";
import { parseCommitMessage } from "./commit_message.ts";
import type { Commit } from "./git_history.ts";
import { formatRelease, type ReleaseCounter } from "./release_counter.ts";

/** The column that an item's lines are filled to. */
const WIDTH = 75;

function formatItem(item: string): string {
  const lines: string[] = [];
  for (const word of item.split(/\s+/)) {
    if (lines.length === 0) lines.push(`- ${word}`);
    else if (lines.at(-1)!.length + word.length < WIDTH) lines.push(`${lines.pop()} ${word}`);
    else lines.push(`  ${word}`);
  }
  return lines.join("\n");
}

async function formatEntry(commit: Commit, items: string[], counter: ReleaseCounter) {
  const revision = await counter.revision(commit);
  const evr = revision &&
    ` - ${revision.version}-${formatRelease(await counter.count(commit), revision.flags)}`;
  if (evr && hasUnknown(evr)) {
    throw new RpmkitError(`Cannot compute the release in ${commit.id}. Pass --exec to allow it`);
  }
  const heading = `* ${formatChangelogDate(commit.date)} ${commit.author}${evr ?? ""}`;
  return [heading, ...items.map(formatItem)].join("\n");
}

/** An entry for each commit since the file `changelog` last changed, and then that file. */
export async function generateChangelog(head: Commit, counter: ReleaseCounter): Promise<string> {
  const entries: string[] = [];
  for (let commit: Commit | undefined = head; commit?.spec;) {
    const { parents, changelog, tree }: Commit = commit;
    if (changelog && parents.every((parent) => parent.changelog !== changelog)) break;
    if (parents.length > 1) {
      const kept: Commit | undefined = parents.find((parent) => parent.tree === tree);
      if (!kept) {
        counter.warn(
          `The changelog cannot follow the merge ${commit.id.slice(0, 12)}: ` +
            'write the entries up to it in the file "changelog"',
        );
        entries.push(await formatEntry(commit, ["RPMAUTOSPEC: unresolvable merge"], counter));
      }
      commit = kept;
      continue;
    }
    const { items, skip } = parseCommitMessage(commit.message);
    if (!skip) entries.push(await formatEntry(commit, items, counter));
    commit = parents[0];
  }
  if (head.changelog) entries.push(cleanText(head.changelog, "changelog"));
  return entries.join("\n\n").replaceAll("\r\n", "\n").trimEnd();
}
