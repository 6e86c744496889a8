import { giveUp } from "./certainty.ts";

/** A cursor over the source of a small language. Its patterns must be sticky. */
export class Scanner {
  at = 0;
  constructor(readonly text: string) {}

  get done(): boolean {
    return this.at >= this.text.length;
  }

  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text);
  }

  take(pattern: RegExp): RegExpExecArray | null {
    const match = this.peek(pattern);
    if (match) this.at += match[0].length;
    return match;
  }

  need(pattern: RegExp): RegExpExecArray {
    return this.take(pattern) ?? giveUp();
  }
}
