import { UsageError } from "../../lib/base/mod.ts";
import { hasUnknown, loadMacros, type MacroContext } from "../../lib/macro/mod.ts";
import { evaluateSpec, listPackages, SpecText } from "../../lib/spec/mod.ts";
import { macroOptions, macroSettings } from "../framework/macro_options.ts";
import { type Arguments, inputsOf, type Io, type Option, readInput } from "../framework/mod.ts";
import type { HeaderSource } from "./header_source.ts";
import { withTriggerScripts } from "./trigger_scripts.ts";

/** The options that choose a spec's headers, and the macros it is read with. */
export const specOptions: Option[] = [
  { long: "specfile", help: "Query specs (the default)" },
  { long: "rpms", help: "Query every package that a spec declares (the default)" },
  { long: "builtrpms", help: "Query the packages that have a %files section" },
  { long: "srpm", help: "Query the source package" },
  ...macroOptions,
];

function chosenPackages(args: Arguments): "rpms" | "builtrpms" | "srpm" {
  const chosen = args.oneOf("rpms", "builtrpms", "srpm");
  const implied = ["buildrequires", "buildconflicts"].find((name) => args.has(name));
  if (!implied) return chosen ?? "rpms";
  if (!chosen || chosen === "srpm") return "srpm";
  throw new UsageError(`--${implied} and --${chosen} cannot be used together`);
}

function expandFully(macros: MacroContext, text: string): string {
  const expanded = macros.expand(text);
  if (hasUnknown(expanded)) throw macros.explainUnknown(expanded, ":expand");
  return expanded;
}

/** Specs, from the operands or from standard input. */
export async function specSource(args: Arguments, io: Io): Promise<HeaderSource> {
  const chosen = chosenPackages(args);
  const showsTriggers = args.has("triggers") || args.has("filetriggers");
  const operands = inputsOf(args.operands, "spec");
  const macros = await loadMacros(await macroSettings(args));
  io.report(macros.diagnostics);
  // A format is printed synchronously, so what :expand may need must be there beforehand.
  if (args.values("queryformat").some((format) => format.includes(":expand}"))) {
    await macros.loadLua();
  }
  return {
    operands,
    async select(operand) {
      const { bytes, name } = readInput(operand);
      const spec = await evaluateSpec(SpecText.fromBytes(bytes, name), macros);
      io.report(spec.diagnostics);
      const headers = chosen === "srpm"
        ? [spec.source]
        : listPackages(spec, { built: chosen === "builtrpms" }).map((one) =>
          showsTriggers ? withTriggerScripts(spec, one) : one.header
        );
      return { name, headers, expand: (text) => expandFully(spec.macros, text) };
    },
  };
}
