import { quoteWord, RpmkitError } from "../base/mod.ts";
import { compileQueryFormat, findTag } from "../header/mod.ts";
import { expandKnown, type MacroContext } from "../macro/mod.ts";
import type { EvaluatedSpec } from "../spec/mod.ts";

const KEY = /%%|%\{(\??)(\w+)\}/g;
const CONTROL = /[\p{Cc}\u2028\u2029]+/gu;

/** Text on one line, for a mail header or a terminal. */
export function oneLine(text: string): string {
  return text.replace(CONTROL, " ").trim();
}

/** Puts a spec's tags and macros in place of each `%{key}` of a setting, as text and no more. */
export class SpecValues {
  /** `own` holds the user's macros, without the spec's. `extra` hides tags and macros. */
  constructor(
    private readonly spec: EvaluatedSpec,
    private readonly own: MacroContext,
    private readonly extra: ReadonlyMap<string, string> = new Map(),
  ) {}

  /** The same values, and one more. */
  with(key: string, value: string): SpecValues {
    return new SpecValues(this.spec, this.own, new Map(this.extra).set(key, value));
  }

  #value(key: string, optional: boolean): string {
    if (this.extra.has(key)) return this.extra.get(key)!;
    const { packages, source, macros } = this.spec;
    const tag = findTag(key)?.number;
    const header = tag && [packages[0].header, source].find((header) => header.has(tag));
    if (header) return compileQueryFormat(`%{${key}}`)(header);
    if (macros.isDefined(key)) return expandKnown(macros, `%{${key}}`);
    if (optional) return "";
    throw new RpmkitError(`The configuration uses %{${key}}, which is no tag or macro here`);
  }

  text(template: string): string {
    return template.replace(KEY, (_, mark, key) => key ? this.#value(key, mark === "?") : "%");
  }

  /** A path that stays below the part that the template spells out. */
  path(template: string): string {
    return template.split("/").map((step, at) => {
      const text = this.text(step);
      if (text === step) return text;
      const [, key] = /^%\{(\w+)\}$/.exec(step) ?? [];
      if (key && this.own.isDefined(key) && this.own.expand(step) === text) return text;
      const leaves = text.split("/").includes("..") || (at === 0 && /^([/~-]|$)/.test(text));
      if (!leaves && text.search(CONTROL) < 0) return text;
      throw new RpmkitError(`${step} is ${JSON.stringify(text)}, which is unsafe in ${template}`);
    }).join("/");
  }

  /**
   * A shell command. Values travel in variables, which the shell does not read as code, whatever
   * quotes stand around the key.
   */
  command(template: string): string {
    const assignments: string[] = [];
    let quote = "";
    const body = template.replace(/%%|%\{\??\w+\}|\\[\\"']|["']/g, (token) => {
      if (token === "%%") return "%";
      if (token[0] !== "%") {
        const mark = quote === "'" ? token.at(-1)! : token;
        if (mark === quote) quote = "";
        else if (!quote && mark.length === 1) quote = mark;
        return token;
      }
      const name = `rpmkit_${assignments.length}`;
      assignments.push(`${name}=${quoteWord(this.text(token))}; `);
      return quote === '"' ? `\${${name}}` : `${quote}"\${${name}}"${quote}`;
    });
    return assignments.join("") + body;
  }
}
