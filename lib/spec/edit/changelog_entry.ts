import { UsageError } from "../../base/mod.ts";

/** What a new changelog entry says. All of it is plain text, never macros. */
export interface NewChangelogEntry {
  date: string;
  packager: string;
  evr?: string;
  comment: string;
}

const escapeMacros = (text: string): string => text.replaceAll("%", "%%");

/** The lines of an entry, such that rpm reads the text back as given and as one entry. */
export function formatChangelogEntry(
  { date, packager, evr, comment }: NewChangelogEntry,
): string[] {
  if (/[\r\n\0]/.test(packager) || packager.trim() === "") {
    throw new UsageError("The packager must be one line, such as: Name <address>");
  }
  if (comment.includes("\0")) throw new UsageError("The comment holds a NUL byte. Give plain text");
  const lines = comment.trim().split(/\r\n?|\n/).map((line, i) => {
    // rpm looks for sections and conditionals after expansion, so `%%` does not hide one. `*`
    // would start an entry, and `#` a comment.
    const needsDash = i === 0 ? !line.startsWith("- ") : /^(\*|\s*[%#])/.test(line);
    return escapeMacros(needsDash ? `- ${line.trimStart()}` : line);
  });
  return [escapeMacros(`* ${date} ${packager.trim()}${evr ? ` - ${evr}` : ""}`), ...lines];
}
