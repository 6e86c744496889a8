/** What a commit message asks of the release and the changelog. */
export interface CommitMessage {
  /** The changelog's items, without their dashes. */
  items: string[];
  skip: boolean;
  /** The least release that the commit may have. */
  bump: number;
}

const DIRECTIVE = /^\s*\[(skip changelog|bump release(?::\s*|\s+)(\d{1,9}))\]\s*$/;

/** Reads the subject, its continuation after an ellipsis, the list after it, and directives. */
export function parseCommitMessage(message: string): CommitMessage {
  const all = message.split(/\r?\n/);
  const directives = all.map((line) => DIRECTIVE.exec(line)).filter((it) => it !== null);
  const text = all.filter((line) => !DIRECTIVE.test(line)).map((line) => line.trim()).join("\n");
  const [subject, body = ""] = text.trim().split(/\n{2,}/);
  const items = [subject.replace(/^- +/, "").replaceAll("\n", " ")];
  if (/^(\.\.\.|…|- )/.test(body)) {
    for (const line of body.replace(/^(\.\.\.|…) */, "").split("\n")) {
      if (line.startsWith("- ")) items.push(line.slice(2).trim());
      else items.push(`${items.pop()} ${line}`.trim());
    }
  }
  return {
    items,
    skip: directives.some((it) => it[2] === undefined),
    bump: directives.reduce((most, it) => Math.max(most, Number(it[2] ?? 1)), 1),
  };
}
