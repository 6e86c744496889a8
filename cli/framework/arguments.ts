import { UsageError } from "../../lib/base/mod.ts";
import type { Option } from "./command.ts";

/** A parsed command line. Options go by their long names. */
export class Arguments {
  /** Every option in the order given. A switch has the empty value. */
  readonly given: { name: string; value: string }[] = [];
  readonly operands: string[] = [];

  has(name: string): boolean {
    return this.given.some((option) => option.name === name);
  }

  /** The last value given. */
  value(name: string): string | undefined {
    return this.given.findLast((option) => option.name === name)?.value;
  }

  values(name: string): string[] {
    return this.given.filter((option) => option.name === name).map((option) => option.value);
  }

  count(name: string): number {
    return this.values(name).length;
  }

  /** The last value given, which must be a whole number in the range. */
  number(name: string, least: number, most: number = Infinity): number | undefined {
    const value = this.value(name);
    return value === undefined ? undefined : numberOf(name, value, least, most);
  }

  /** The one of these options that was given, if any. Two are a usage error. */
  oneOf<Name extends string>(...names: Name[]): Name | undefined {
    const [first, second] = names.filter((name) => this.has(name));
    if (second) throw new UsageError(`--${first} and --${second} cannot be used together`);
    return first;
  }
}

/** An option's value as a whole number in the range. Any other is a usage error. */
export function numberOf(name: string, text: string, least = 0, most: number = Infinity): number {
  if (/^\d+$/.test(text.trim()) && Number(text) >= least && Number(text) <= most) {
    return Number(text);
  }
  const range = `from ${least} ${most === Infinity ? "up" : `to ${most}`}`;
  throw new UsageError(`--${name} cannot be "${text}". Use a number ${range}`);
}

/** The candidate that is spelled most like `word`. */
export async function nearest(word: string, candidates: string[]): Promise<string> {
  const { closest } = await import("fastest-levenshtein");
  const longer = word.length > 2 ? candidates.filter((name) => name.startsWith(word)) : [];
  return closest(word, longer.length > 0 ? longer : candidates);
}

async function unknownOption(flag: string, word: string, options: Option[]): Promise<UsageError> {
  const otherCase = options.find(({ short }) => short?.toLowerCase() === word.toLowerCase());
  if (otherCase) {
    return new UsageError(`Unknown option ${flag}. The nearest is -${otherCase.short}`);
  }
  const names = options.flatMap(({ long, aliases = [] }) => [long, ...aliases]);
  const hint = await nearest(word, names);
  return new UsageError(`Unknown option ${flag}. The nearest is --${hint}`);
}

/**
 * Parses as rpm's tools do: clusters (`-qpil`), attached values, `--`, and options anywhere, kept
 * in order. `parseArgs` of `@std/cli` does not serve, as it loses the order between options.
 */
export async function parseArguments(argv: string[], options: Option[]): Promise<Arguments> {
  const args = new Arguments();
  let at = 0;

  function take(option: Option, flag: string, attached: string | undefined): void {
    if (!option.value && attached !== undefined) throw new UsageError(`${flag} takes no value`);
    const value = attached ?? (option.value && !option.optional ? argv[at++] : "");
    if (value === undefined) throw new UsageError(`${flag} needs a value: ${flag} ${option.value}`);
    if (option.choices && !option.choices.includes(value) && !(option.optional && value === "")) {
      throw new UsageError(`${flag} cannot be "${value}". Use ${option.choices.join(", ")}`);
    }
    args.given.push({ name: option.long, value });
  }

  while (at < argv.length) {
    const word = argv[at++];
    if (word === "--") {
      while (at < argv.length) args.operands.push(argv[at++]);
    } else if (word.startsWith("--")) {
      const equals = word.indexOf("=");
      const name = word.slice(2, equals < 0 ? undefined : equals);
      const option = options.find(({ long, aliases }) => long === name || aliases?.includes(name));
      if (!option) throw await unknownOption(`--${name}`, name, options);
      take(option, `--${name}`, equals < 0 ? undefined : word.slice(equals + 1));
    } else if (word.startsWith("-") && word !== "-") {
      for (let i = 1; i < word.length; i++) {
        const option = options.find(({ short }) => short === word[i]);
        if (!option) throw await unknownOption(`-${word[i]}`, word.slice(1), options);
        take(option, `-${word[i]}`, option.value && word.slice(i + 1) || undefined);
        if (option.value) break;
      }
    } else {
      args.operands.push(word);
    }
  }
  return args;
}
