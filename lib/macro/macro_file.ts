import { findLineEnd, findLogicalLineEnd, isSpace } from "./scan.ts";

/** Calls `visit` with the text after the `%` of each definition in a macro file, and its line. */
export function scanMacroFile(text: string, visit: (text: string, line: number) => void): void {
  let line = 1;
  for (let at = 0; at < text.length;) {
    let start = at;
    while (isSpace(text.charCodeAt(start)) && text[start] !== "\n") start++;
    let end = text[start] === "#" ? findLineEnd(text, start) : findLogicalLineEnd(text, start);
    if (end < 0) end = text.length;
    if (text[start] === "%") visit(text.slice(start + 1, end), line);
    for (; at <= end; line++) at = findLineEnd(text, at) + 1;
  }
}
