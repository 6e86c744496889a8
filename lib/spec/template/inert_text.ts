/** Stands in a new spec for whatever its writer could not know. */
export const UNFILLED = "FIXME";

/** The longest line of a description, as Fedora's guidelines ask. */
export const DESCRIPTION_WIDTH = 79;

const wordsOf = (text: string) => text.split(/[\s\p{Cc}]+/u).filter(Boolean);

/**
 * Any text as a tag's value: one line, in which no macro expands. Not for the start of a line.
 *
 * ```ts
 * specLine("100%\nfree"); // "100%% free"
 * ```
 */
export function specLine(text: string): string {
  // A backslash would join the next line, or hide half of a "%%" from rpm's count of brackets.
  return wordsOf(text).join(" ").replaceAll("%", "%%").replace(/\\(?=%|$)/g, "\\%{nil}");
}

/** Any text as the body of `%description`: wrapped paragraphs, with no final newline. */
export function specParagraphs(text: string): string {
  const blocks = text.replace(/\r\n?/g, "\n").split(/\n\s*\n/);
  return blocks.map((block) => block.split(/\n(?=[ \t]*[-*] )/).flatMap(wrap).join("\n"))
    .filter(Boolean).join("\n\n");
}

/**
 * rpm looks for sections, conditionals and comments after it has expanded `%%`, and past blanks.
 * So a word that begins with `%` or `#` never begins a line, except behind a no-break space.
 */
function wrap(paragraph: string): string[] {
  const lines: string[] = [];
  for (const unit of wordsOf(paragraph).join(" ").split(/ (?![%#])/).filter(Boolean)) {
    const last = lines.at(-1);
    if (last === undefined || last.length + unit.length >= DESCRIPTION_WIDTH) lines.push(unit);
    else lines[lines.length - 1] += ` ${unit}`;
  }
  return lines.map((line) => (/^[%#]/.test(line) ? "\u00a0" : "") + specLine(line));
}
