import { RpmkitError } from "../../base/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";
import { type EvaluatedSpec, evaluateSpec, type SpecTag } from "../evaluate/mod.ts";
import type { SpecText, Splice } from "../text/mod.ts";

/** A spec's text together with its meaning: what an edit starts from and ends in. */
export class SpecDocument {
  private constructor(
    readonly text: SpecText,
    readonly spec: EvaluatedSpec,
    /** The macros from before the spec's first line. */
    readonly macros: MacroContext,
  ) {}

  static async open(text: SpecText, macros: MacroContext): Promise<SpecDocument> {
    return new SpecDocument(text, await evaluateSpec(text, macros), macros);
  }

  /** Makes the splices, and evaluates the result. */
  edit(splices: Splice[]): Promise<SpecDocument> {
    return SpecDocument.open(this.text.splice(...splices), this.macros);
  }

  /** The tag line that counts for a package (0 is the main one). `name` is in lower case. */
  tag(name: string, index: number = 0): SpecTag | undefined {
    return this.spec.tags.findLast((tag) => tag.tag === name && tag.package === index);
  }

  /** An error at a line of this spec. */
  error(message: string, line?: number): RpmkitError {
    return new RpmkitError(message, { place: { file: this.text.name, line } });
  }
}
