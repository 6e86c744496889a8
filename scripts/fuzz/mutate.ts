import type { seededRandom } from "../../tests/support/random.ts";

/** The choices of one round. */
export type Random = ReturnType<typeof seededRandom>;

/** Valid inputs of a language, and the words to put into them. */
export interface Corpus {
  samples: readonly string[];
  words: readonly string[];
}

/** What any reader may trip on: controls, odd bytes, edge numbers and names that objects inherit. */
const AWKWARD = [
  ..."\0\n\r\t \\\"'%(){}[]-$*é€😀\ufeff\u00a0\u2028",
  "\udcff",
  ..."0 -1 08 255 65536 2147483648 4294967296 9223372036854775808 1e999".split(" "),
  ..."constructor __proto__ toString $& $'".split(" "),
];
/** Up to past the deepest nesting that a parser allows. */
const REPEATS = [2, 3, 5, 70, 300];
/** Past what the stack would hold. It is slow, and so rare. */
const HUGE_REPEAT = 12_000;
/** A longer input is cut here. */
const MAX_INPUT_LENGTH = 200_000;

/** Splits at white space, and reads `␣` as a space and `␤` as a line end. */
export function words(text: string): string[] {
  return text.trim().split(/\s+/).map((word) => word.replaceAll("␣", " ").replaceAll("␤", "\n"));
}

/** Repeats both brackets of the first innermost pair after `from`, with the word that opens it. */
function nest(text: string, from: number, times: number): string {
  return text.slice(0, from) + text.slice(from).replace(
    /([%$]?[({[](?:[?!]*\w+:)?)([^(){}[\]]*)([)}\]])/,
    (_, open, inner, close) => open.repeat(times) + inner + close.repeat(times),
  );
}

function edit(text: string, corpus: Corpus, { int, pick }: Random): string {
  const parts = text.match(int(4) ? /\w+|[^]/gu : int(2) ? /.*\n?/gu : /[^]/gu) ?? [];
  const at = int(parts.length + 1);
  const word = () => pick(int(4) ? corpus.words : AWKWARD);
  const kind = int(17);
  const times = int(60) ? pick(REPEATS) : HUGE_REPEAT;
  if (kind < 4) parts.splice(at, 0, word());
  else if (kind < 9) parts.splice(at, 1, word());
  else if (kind < 11) parts.splice(at, 1 + int(3));
  else if (kind < 12) parts.length = at;
  else if (kind < 13) parts.splice(at, 0, pick(corpus.samples));
  else if (kind < 15) parts.splice(at, 1, parts[int(parts.length)] ?? "");
  else if (kind < 16) parts.splice(at, 0, parts.slice(at, at + 1 + int(6)).join("").repeat(times));
  else return nest(text, int(text.length), times).slice(0, MAX_INPUT_LENGTH);
  return parts.join("").slice(0, MAX_INPUT_LENGTH);
}

/** A sample after one to four edits. */
export function mutateText(corpus: Corpus, random: Random): string {
  let text = random.pick(corpus.samples);
  for (let edits = 1 + random.int(1 + random.int(4)); edits > 0; edits--) {
    text = edit(text, corpus, random);
  }
  return text;
}

/** A copy with up to three changes, each to a byte or to an aligned 32-bit number. */
export function mutateBytes(original: Uint8Array, { int, pick }: Random): Uint8Array {
  const bytes = original.slice();
  const view = new DataView(bytes.buffer);
  for (let edits = int(4); edits > 0; edits--) {
    const at = 4 * int(bytes.length >> 2);
    const near = view.getUint32(at) + pick([-16, -1, 1, 16]);
    if (int(2)) bytes[int(bytes.length)] = int(256);
    else view.setUint32(at, pick([near, int(11), 61 + int(3), 2 ** 31, -1, bytes.length]));
  }
  return int(30) ? bytes : bytes.subarray(0, int(bytes.length));
}
