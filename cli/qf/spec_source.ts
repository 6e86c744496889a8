import { UsageError } from "../../lib/base/mod.ts";
import { hasUnknown, loadMacros, type MacroContext } from "../../lib/macro/mod.ts";
import { evaluateSpec, listPackages, SpecText } from "../../lib/spec/mod.ts";
import { macroOptions, macroSettings } from "../framework/macro_options.ts";
import type { Arguments, Io, Option } from "../framework/mod.ts";
import type { Selection } from "./header_source.ts";
import { withTriggerScripts } from "./trigger_scripts.ts";

/** The options that choose a spec's headers, and the macros it is read with. */
export const specOptions: Option[] = [
  { long: "specfile", help: "Take each operand as a spec" },
  { long: "rpms", help: "Query every package that a spec declares (the default)" },
  { long: "builtrpms", help: "Query the packages that have a %files section" },
  { long: "srpm", help: "Query the source package" },
  ...macroOptions,
];

/** Which of a spec's packages the options ask for. */
export function chosenPackages(args: Arguments): "rpms" | "builtrpms" | "srpm" {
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

function usesExpand(args: Arguments): boolean {
  return args.values("queryformat").some((format) => format.includes(":expand}"));
}

async function macrosFor(args: Arguments, io: Io): Promise<MacroContext> {
  const macros = await loadMacros(await macroSettings(args));
  io.report(macros.diagnostics);
  // A format is printed synchronously, so what :expand may need must be there beforehand.
  if (usesExpand(args)) await macros.loadLua();
  return macros;
}

/** What `:expand` uses outside a spec. Macros are loaded only where a format asks for it. */
export async function packageExpander(args: Arguments, io: Io): Promise<Selection["expand"]> {
  if (!usesExpand(args)) return;
  const macros = await macrosFor(args, io);
  return (text) => expandFully(macros, text);
}

/** Loads the macros, and gives a function from a spec's bytes to its headers. */
export async function specReader(
  args: Arguments,
  io: Io,
): Promise<(bytes: Uint8Array, name: string) => Promise<Selection>> {
  const chosen = chosenPackages(args);
  const showsTriggers = args.has("triggers") || args.has("filetriggers");
  const macros = await macrosFor(args, io);
  return async (bytes, name) => {
    const spec = await evaluateSpec(SpecText.fromBytes(bytes, name), macros);
    io.report(spec.diagnostics);
    const headers = chosen === "srpm"
      ? [spec.source]
      : listPackages(spec, { built: chosen === "builtrpms" }).map((one) =>
        showsTriggers ? withTriggerScripts(spec, one) : one.header
      );
    return { name, headers, expand: (text) => expandFully(spec.macros, text) };
  };
}
