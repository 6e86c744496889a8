import { RpmkitError } from "../../base/mod.ts";

/** Options by letter, in the order given, and the other words. */
export interface SectionArguments {
  options: Record<string, string[] | undefined>;
  words: string[];
}

/** Splits at white space, honouring quotes and backslashes. */
export function splitWords(text: string): string[] {
  const words = text.match(/(?:"(?:\\.|[^"\\])*"?|'[^']*'?|\\.?|[^ \t\r\n"'\\])+/g) ?? [];
  return words.map((word) =>
    word.replace(
      /"((?:\\.|[^"\\])*)"?|'([^']*)'?|\\(.?)/g,
      (_, double, single, escaped) => double?.replaceAll('\\"', '"') ?? single ?? escaped,
    )
  );
}

/** Parses the words after `%name`. `accepted` lists the options as getopt does: `"f:n"`. */
export function parseArguments(name: string, given: string[], accepted: string): SectionArguments {
  const result: SectionArguments = { options: {}, words: [] };
  for (let index = 0; index < given.length; index++) {
    const word = given[index];
    if (word === "--") {
      result.words = result.words.concat(given.slice(index + 1));
      break;
    }
    if (word[0] !== "-" || word === "-") {
      result.words.push(word);
      continue;
    }
    for (let at = 1; at < word.length; at++) {
      const letter = word[at];
      const found = letter === ":" ? -1 : accepted.indexOf(letter);
      if (found < 0) throw new RpmkitError(`%${name} has no option ${word}`);
      const takesValue = accepted[found + 1] === ":";
      const value = takesValue ? word.slice(at + 1).replace(/^=/, "") || given[++index] : "";
      if (value === undefined) throw new RpmkitError(`Option -${letter} of %${name} needs a value`);
      (result.options[letter] ??= []).push(value);
      if (takesValue) break;
    }
  }
  return result;
}
