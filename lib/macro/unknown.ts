/**
 * A value that cannot be computed travels in text as a marker: a lone U+D800, which no decoded file
 * holds, and two private-use characters that number its reason.
 */
import type { Place } from "../base/mod.ts";

const LEAD = "\ud800";
const DIGIT_ZERO = 0xe000;
const DIGIT_BITS = 12;

/** The length of every unknown marker. */
export const MARKER_LENGTH = 3;

/** Why a value is unknown. */
export interface UnknownReason {
  /** A clause such as `it runs "git describe"`. */
  reason: string;
  place?: Place;
}

/** The marker of the reason with this number. */
export function makeMarker(index: number): string {
  const low = index & ((1 << DIGIT_BITS) - 1);
  return LEAD + String.fromCharCode(DIGIT_ZERO + (index >> DIGIT_BITS), DIGIT_ZERO + low);
}

/** The number of a marker's reason. */
export function markerIndex(marker: string): number {
  return ((marker.charCodeAt(1) - DIGIT_ZERO) << DIGIT_BITS) + marker.charCodeAt(2) - DIGIT_ZERO;
}

/** The first unknown marker in a text. */
export function findUnknown(text: string): string | undefined {
  for (let at = text.indexOf(LEAD); at >= 0; at = text.indexOf(LEAD, at + 1)) {
    const next = text.charCodeAt(at + 1);
    // Before a low surrogate, U+D800 is half of an ordinary character.
    if (!(next >= 0xdc00 && next <= 0xdfff)) return text.slice(at, at + MARKER_LENGTH);
  }
}

/** Whether any part of a text is unknown. */
export function hasUnknown(text: string): boolean {
  return findUnknown(text) !== undefined;
}

/** The text with each unknown part replaced, for messages. */
export function maskUnknown(text: string, mask = "<unknown>"): string {
  return text.replace(/\ud800[\ue000-\uefff]{2}/g, () => mask);
}

/** A short, one-line form of a text, to quote in a message. */
export function excerpt(text: string): string {
  const line = maskUnknown(text.slice(0, 400)).trim().replace(/\s+/g, " ");
  return line.length > 100 ? `${line.slice(0, 97)}...` : line;
}
