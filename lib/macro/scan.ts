/** Finding where the pieces of macro syntax end. */

export const TAB = 9, NEWLINE = 10, RETURN = 13, SPACE = 32, BANG = 33, HASH = 35, PERCENT = 37;
export const OPEN_PAREN = 40, CLOSE_PAREN = 41, STAR = 42, DASH = 45, COLON = 58, QUESTION = 63;
export const OPEN_BRACKET = 91, BACKSLASH = 92, CLOSE_BRACKET = 93, UNDERSCORE = 95;
export const OPEN_BRACE = 123, CLOSE_BRACE = 125;

/** What `%{quote:…}` puts around its text while arguments are being expanded. */
export const QUOTE = "\x1f";

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function isLetter(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90);
}

export function isBlank(code: number): boolean {
  return code === SPACE || code === TAB;
}

export function isLineEnd(code: number): boolean {
  return code === NEWLINE || code === RETURN;
}

export function isSpace(code: number): boolean {
  return code === SPACE || (code >= TAB && code <= RETURN);
}

/** The index after the spaces and tabs at `at`. */
export function skipBlanks(text: string, at: number): number {
  while (at < text.length && isBlank(text.charCodeAt(at))) at++;
  return at;
}

/** The index after the letters, digits and underscores at `at`. */
export function skipWord(text: string, at: number): number {
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (!isLetter(code) && code !== UNDERSCORE && !isDigit(code)) break;
  }
  return at;
}

/** The index after the `!` and `?` flags at `at`. */
export function skipFlags(text: string, at: number): number {
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code !== BANG && code !== QUESTION) break;
  }
  return at;
}

/** The index after a macro name that has no braces: a word, an option, `*`, `**` or `#`. */
export function skipBareName(text: string, at: number): number {
  at = skipWord(text, text.charCodeAt(at) === DASH ? at + 1 : at);
  if (at === text.length) return at;
  const code = text.charCodeAt(at);
  if (code === STAR) return text.charCodeAt(at + 1) === STAR ? at + 2 : at + 1;
  return code === HASH ? at + 1 : at;
}

/** The index of the bracket that closes the `{`, `(` or `[` at `at`, or -1. A backslash escapes. */
export function findClosing(text: string, at: number): number {
  const open = text.charCodeAt(at);
  const close = open === OPEN_PAREN ? CLOSE_PAREN : open + 2;
  for (let depth = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === BACKSLASH) at++;
    else if (code === open) depth++;
    else if (code === close && --depth === 0) return at;
  }
  return -1;
}

/** The index after the macro whose `%` is at `at`, or -1 if its bracket is never closed. */
export function findMacroEnd(text: string, at: number): number {
  const code = text.charCodeAt(at + 1);
  if (code === PERCENT) return at + 2;
  if (code !== OPEN_BRACE && code !== OPEN_PAREN && code !== OPEN_BRACKET) {
    return skipBareName(text, skipFlags(text, at + 1));
  }
  const closing = findClosing(text, at + 1);
  return closing < 0 ? -1 : closing + 1;
}

/** The index of the next line feed, or the text's length. */
export function findLineEnd(text: string, at: number): number {
  const end = text.indexOf("\n", at);
  return end < 0 ? text.length : end;
}

/**
 * The end of the logical line at `at`: the first line end that is neither escaped nor inside
 * `%{…}`, `%(…)` or `%[…]`. It is -1 if one of those is still open at the end of the text.
 */
export function findLogicalLineEnd(text: string, at: number): number {
  let braces = 0, parens = 0, brackets = 0;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === BACKSLASH) at++;
    else if (code === PERCENT) {
      const next = text.charCodeAt(at + 1);
      if (next === OPEN_BRACE) braces++;
      else if (next === OPEN_PAREN) parens++;
      else if (next === OPEN_BRACKET) brackets++;
      else if (next !== PERCENT) continue;
      at++;
    } else if (braces + parens + brackets === 0) {
      if (isLineEnd(code)) return at;
    } else if (braces > 0 && code === OPEN_BRACE) braces++;
    else if (braces > 0 && code === CLOSE_BRACE) braces--;
    else if (parens > 0 && code === OPEN_PAREN) parens++;
    else if (parens > 0 && code === CLOSE_PAREN) parens--;
    else if (brackets > 0 && code === OPEN_BRACKET) brackets++;
    else if (brackets > 0 && code === CLOSE_BRACKET) brackets--;
  }
  return braces + parens + brackets === 0 ? text.length : -1;
}
