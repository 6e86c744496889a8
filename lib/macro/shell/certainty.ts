/** Limits on one command: its length, the length of any text it makes, and its steps. */
export const MAX_COMMAND = 65_536;
export const MAX_TEXT = 1_048_576;
export const MAX_STEPS = 2_000_000;

/** Thrown where bash's answer is not certain. */
export class Uncertain extends Error {}

/** Gives up on the command. */
export function giveUp(): never {
  throw new Uncertain();
}

/** Counts a command's work, and gives up past the limits. */
export class Budget {
  #steps = 0;

  get spent(): number {
    return Math.min(this.#steps, MAX_STEPS);
  }

  spend(steps = 1): void {
    if ((this.#steps += steps) > MAX_STEPS) giveUp();
  }

  /** Charges for a text, and returns it. */
  text(text: string): string {
    this.spend(1 + (text.length >> 6));
    return text.length > MAX_TEXT ? giveUp() : text;
  }
}
