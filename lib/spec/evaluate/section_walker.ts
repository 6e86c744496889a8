import { RpmkitError } from "../../base/mod.ts";
import { MacroLimitError } from "../../macro/mod.ts";
import { buildSystemSections } from "./build_scripts.ts";
import type { UnknownBranch } from "./conditionals.ts";
import type { SpecLine, SpecSection } from "./evaluated_spec.ts";
import { LineReader, type LineSink } from "./line_reader.ts";
import { openPreamble, type OpenSection, openSection, sectionName } from "./open_section.ts";
import { finishMainPreamble } from "./preamble.ts";
import { expandPrepCommand } from "./prep_commands.ts";
import { type SpecDraft, trimEnd, trimStart } from "./spec_draft.ts";

function isComment(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code !== 0x20 && code !== 0x09) return code === 0x23;
  }
  return false;
}

/** A line like another. Unlike a spread, it gives all lines one shape, which keeps reads fast. */
function withText({ line, lastLine, included, unknown }: SpecLine, text: string): SpecLine {
  return { text, line, lastLine, included, unknown };
}

/** One pass over a spec: hands each line that counts to the section it belongs to. */
export class SectionWalker implements LineSink {
  readonly active: Uint8Array;
  readonly #reader: LineReader;
  readonly #opened: OpenSection[] = [];
  #current: OpenSection;
  /** The branch in which the current section began, if it may not have been taken. */
  #branch?: UnknownBranch;
  /** The sections that are still open if it was not. */
  #shadowed: OpenSection[] = [];
  /** A line that lost its end, so that the next one continues it. */
  #unended?: SpecLine;
  #inMainPreamble = true;
  #licenseMasked = false;

  /** `parsed`, if given, collects the text of `rpmspec -P`. */
  constructor(private readonly draft: SpecDraft, readonly parsed?: string[]) {
    this.active = new Uint8Array(draft.text.lines.length);
    this.#reader = new LineReader(draft.macros, this, this.active);
    const section: SpecSection = {
      name: "preamble",
      arguments: [],
      body: [],
      line: 1,
      lastLine: 1,
    };
    draft.sections.push(section);
    this.#current = openPreamble(draft, draft.main, section);
  }

  /** Reads the spec. False if it stopped because BuildArch calls for another pass. */
  walk(): boolean {
    const { draft } = this;
    const { lines, name } = draft.text;
    if (this.#reader.read(lines, name)) return false;
    this.#reader.conditionals.checkClosed();
    this.#current.section.lastLine = lines.length;
    draft.macros.place = { file: name };
    this.#endMainPreamble();
    this.#maskLicense(false);
    for (const from of buildSystemSections(draft)) {
      this.#reader.read(from.text.split("\n"), name, from);
    }
    for (const open of this.#opened) open.finish?.();
    return true;
  }

  line(line: SpecLine, cut = false): boolean {
    try {
      const name = line.text.startsWith("%") ? sectionName(line.text) : undefined;
      if (name !== undefined) this.#open(name, line);
      else if (!this.#branch?.closed) this.#add(this.#current, line, cut);
      else this.#addToAll(line, this.#branch.marker);
    } catch (error) {
      if (!(error instanceof RpmkitError)) throw error;
      error.place ??= this.draft.macros.place;
      // A line that may not count cannot be held against the spec.
      if (line.unknown === undefined || error instanceof MacroLimitError) throw error;
    }
    return this.draft.restartFor !== undefined;
  }

  skipped(): void {
    const { parsed, draft } = this;
    if (this.#current.comments === "blank") {
      // Where trailing space is stripped, a line that is ruled out still leaves its line end.
      parsed?.push("\n");
      if (this.#current.section.name !== "description") return;
      const line = draft.macros.place?.line ?? 0;
      this.#current.section.body.push({ text: "", line, lastLine: line });
    }
  }

  opaque(line: SpecLine, marker: string): void {
    this.draft.opaque ??= marker;
    for (const target of [this.draft.source, ...this.draft.packages]) target.opaque ??= marker;
    this.line({ ...line, text: marker });
  }

  #endMainPreamble(): void {
    if (this.#inMainPreamble) finishMainPreamble(this.draft);
    this.#inMainPreamble = false;
  }

  /** In `%files`, `%license` is a directive, not the macro that the License tag defines. */
  #maskLicense(masked: boolean): void {
    const { macros } = this.draft;
    if (masked === this.#licenseMasked) return;
    this.#licenseMasked = masked;
    if (!masked) return macros.pop("license");
    const { uncertain } = macros;
    macros.uncertain = undefined;
    macros.set("license", "%%license");
    macros.uncertain = uncertain;
  }

  #open(name: string, line: SpecLine): void {
    const previous = this.#current;
    const { section } = previous;
    this.parsed?.push(
      line.unknown ?? "",
      previous.comments === "blank" ? trimEnd(line.text) : line.text,
      "\n",
    );
    if (line.line >= section.lastLine) section.lastLine = Math.max(section.line, line.line - 1);
    this.#endMainPreamble();
    this.#maskLicense(name === "files");
    this.#branch = this.#reader.conditionals.branch;
    this.#shadowed = this.#branch ? [...this.#shadowed, previous] : [];
    // Should a heading in doubt be faulty, its lines go nowhere.
    this.#current = { section: { ...section, body: [] }, comments: "keep" };
    this.#current = openSection(this.draft, name, line);
    this.#opened.push(this.#current);
  }

  #addToAll(line: SpecLine, marker: string): void {
    if (trimStart(line.text) === "") return this.#add(this.#current, line);
    line.unknown ??= marker;
    for (const open of [...this.#shadowed, this.#current]) {
      try {
        this.#add(open, { ...line });
      } catch (error) {
        if (!(error instanceof RpmkitError)) throw error;
      }
    }
  }

  #add(open: OpenSection, line: SpecLine, cut = false): void {
    const { section, comments } = open;
    if (comments !== "keep") {
      if (comments === "blank") line.text = trimEnd(line.text);
      if (isComment(line.text)) {
        line.text = line.text.slice(0, line.text.indexOf("#"));
        cut = true;
      }
    } else if (section.name === "prep") {
      const commands = expandPrepCommand(this.draft, line.text);
      if (commands) return commands.forEach((text) => this.#keep(section, withText(line, text)));
    }
    this.#keep(section, line, cut && comments !== "blank");
    if (open.read && trimStart(line.text) !== "") open.read(line);
  }

  #keep({ body }: SpecSection, line: SpecLine, cut = false): void {
    if (cut && line.text === "") return;
    this.parsed?.push(line.unknown ?? line.text, cut ? "" : "\n");
    const last = this.#unended;
    if (last && last === body.at(-1)) {
      last.text += line.text;
      last.lastLine = line.lastLine;
      last.unknown ??= line.unknown;
    } else body.push(line);
    this.#unended = cut ? body.at(-1) : undefined;
  }
}
