import { type Place, RpmkitError } from "../../base/mod.ts";

/** Each directive, with the form of what follows it. */
const FORMS = {
  arch_canon: "ARCH: NAME NUMBER",
  os_canon: "OS: NAME NUMBER",
  arch_compat: "ARCH: ARCH...",
  os_compat: "OS: OS...",
  buildarch_compat: "ARCH: ARCH...",
  buildos_compat: "OS: OS...",
  buildarchtranslate: "ARCH: ARCH",
  buildostranslate: "OS: OS",
  archcolor: "ARCH COLOR",
  optflags: "ARCH FLAGS",
};

/** The name of one of rpmrc's tables. */
export type RpmrcDirective = keyof typeof FORMS;

/** The tables of rpmrc files: the names of architectures and systems, and what runs on what. */
export class Rpmrc {
  readonly #entries = new Map<string, string>();

  get(directive: RpmrcDirective, name: string): string | undefined {
    return this.#entries.get(`${directive} ${name}`);
  }

  /** Adds to a compatibility list, and replaces any other value. */
  set(directive: RpmrcDirective, name: string, value: string): void {
    const earlier = directive.endsWith("_compat") && this.get(directive, name);
    this.#entries.set(`${directive} ${name}`, earlier ? `${earlier} ${value}` : value);
  }

  /** Reads a file's text. `include` is called for each `include:` line. */
  read(text: string, file: string, include?: (path: string, place: Place) => void): void {
    for (const [index, raw] of text.split("\n").entries()) {
      const line = raw.trim();
      if (line === "" || line.startsWith("#")) continue;
      const place = { file, line: index + 1 };
      const [, word, rest] = /^([^\s:]+)\s*:\s*(.*)$/.exec(line) ?? [];
      if (!word) throw new RpmkitError('Missing ":". Write DIRECTIVE: VALUE', { place });
      const directive = word.toLowerCase();
      if (directive === "include" && include) include(rest, place);
      else if (Object.hasOwn(FORMS, directive)) this.#add(directive as RpmrcDirective, rest, place);
      else if (directive !== "macrofiles") {
        const known = Object.keys(FORMS).join(", ");
        throw new RpmkitError(`Unknown directive "${word}". Use ${known}`, { place });
      }
    }
  }

  #add(directive: RpmrcDirective, text: string, place: Place): void {
    const form = FORMS[directive];
    const pattern = form.endsWith("NUMBER")
      ? /^([^\s:]+)[\s:]+(\S+\s+\d+)$/
      : form.endsWith("...")
      ? /^([^\s:]+)\s*:\s*(.*)$/
      : form.includes(":")
      ? /^([^\s:]+)[\s:]+([^\s:]+)$/
      : /^(\S+)\s+(.+)$/;
    const [, name, value] = pattern.exec(text) ?? [];
    if (!name) throw new RpmkitError(`Bad ${directive}. Write ${directive}: ${form}`, { place });
    this.set(directive, name, value);
  }

  /** The canonical spelling of a name, and its number where it has one. */
  canonical(kind: "arch" | "os", name: string): { name: string; number?: number } {
    const [canonical, number] = this.get(`${kind}_canon`, name)?.split(/\s+/) ?? [];
    return canonical ? { name: canonical, number: Number(number) } : { name };
  }

  /** The name, then all that it can install (`arch`, `os`) or build, the nearest first. */
  compatible(kind: "arch" | "os" | "buildarch" | "buildos", name: string): string[] {
    const found = new Set([name]);
    const visit = (from: string): void => {
      const next = this.get(`${kind}_compat`, from)?.match(/\S+/g) ?? [];
      const fresh = next.filter((other) => !found.has(other));
      for (const other of fresh) found.add(other);
      fresh.forEach(visit);
    };
    visit(name);
    return [...found];
  }
}
