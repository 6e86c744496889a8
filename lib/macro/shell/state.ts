import { type Budget, giveUp } from "./certainty.ts";

/** Variables that change what bash or the programs do, or that bash computes. */
const SPECIAL =
  /^(_|IFS|PATH|BASH\w*|S?RANDOM|SECONDS|LINENO|E?UID|PPID|GROUPS|SHELLOPTS|POSIX\w*|EPOCH\w*|PIPESTATUS|FUNC\w*|HIST\w*|DIRSTACK|OPTIND|(GLOB|EXEC)IGNORE|LD_\w*|TMPDIR)$/;

/** One shell or subshell. */
export class State {
  out = "";
  status = 0;

  /** `input.text` is what is left of standard input, where that is known. */
  constructor(
    readonly variables: Map<string, string[]>,
    public env: Readonly<Record<string, string | undefined>>,
    readonly budget: Budget,
    public input: { text?: string } = {},
  ) {}

  fork(input = this.input): State {
    this.budget.spend(10 + this.variables.size);
    const child = new State(new Map(this.variables), this.env, this.budget, input);
    child.status = this.status;
    return child;
  }

  /** A variable's elements. One that is not set here may be set in the hidden environment. */
  values(name: string): string[] {
    if (name === "?") return [String(this.status)];
    const inherited = Object.hasOwn(this.env, name) && !SPECIAL.test(name)
      ? this.env[name]
      : undefined;
    return this.variables.get(name) ??
      (inherited !== undefined && /^[ -~]*$/.test(inherited) ? [inherited] : giveUp());
  }

  set(name: string, values: string[]): void {
    const locale = /^(LC_\w+|LANG)$/.test(name) && !/^(C|POSIX|C\.(UTF-8|utf8))$/.test(values[0]);
    if (SPECIAL.test(name) || locale) giveUp();
    this.variables.set(name, values);
  }

  write(text: string): void {
    this.out = this.budget.text(this.out + text);
  }

  read(): string {
    const text = this.input.text ?? giveUp();
    this.input.text = undefined;
    this.budget.spend(text.length);
    return text;
  }

  /** Standard input, as lines without their ends. */
  lines(): string[] {
    const text = this.read();
    return text ? text.replace(/\n$/, "").split("\n") : [];
  }
}

/** A parsed command. */
export type Action = (state: State) => void;

/** A built-in or a program; it returns its exit status, where that is not 0. */
export type Program = (args: string[], state: State) => number | void;
