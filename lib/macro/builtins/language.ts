import { RpmkitError } from "../../base/mod.ts";
import { QUOTE, unquote } from "../arguments.ts";
import type { MacroContext } from "../macro_context.ts";
import type { Builtin, SyntaxBuiltin } from "../definition.ts";
import { parseDefinition } from "../parse_definition.ts";
import { findLineEnd, findLogicalLineEnd, skipBlanks, skipWord } from "../scan.ts";
import { excerpt, findUnknown, MARKER_LENGTH, maskUnknown } from "../unknown.ts";
import { unary } from "./unary.ts";

function definer(global: boolean): SyntaxBuiltin {
  return {
    takes: "text",
    read(context, text, start) {
      const nameEnd = skipWord(text, skipBlanks(text, start));
      const marker = findUnknown(text.slice(nameEnd, nameEnd + MARKER_LENGTH));
      if (marker && text[nameEnd] === marker[0]) {
        const end = findLogicalLineEnd(text, nameEnd);
        return [marker, end < 0 ? text.length : end];
      }
      const parsed = parseDefinition(text, start, { whole: start === 0 });
      if (global) parsed.body = context.expander.expandQuoting(parsed.body, true);
      context.addParsed(parsed, { level: global ? 0 : context.frame?.level });
      return ["", parsed.end];
    },
  };
}

function load(path: string, context: MacroContext): string {
  let text: string;
  try {
    text = context.readFile(path);
  } catch (error) {
    if (!(error instanceof RpmkitError) || error.place?.file !== path) throw error;
    throw new RpmkitError(`Cannot load the macro file ${path}. ${error.message}`, { cause: error });
  }
  if (context.loadMacroFile(text, path) === 0) return "";
  throw new RpmkitError(`Cannot load the macro file ${path}: it has bad definitions`);
}

function macroBody(name: string, context: MacroContext): string {
  const macro = context.lookup(name);
  if (!macro) throw new RpmkitError(`No such macro: %${excerpt(name)}`);
  return macro.body;
}

function dump(context: MacroContext): string {
  const lines = context.names().map((name) => {
    const { options, body } = context.lookup(name)!;
    return `${name}${options === undefined ? "" : `(${options})`}\t${body}`;
  });
  context.report("warning", `The macros in force:\n${lines.join("\n")}`);
  return "";
}

/** The built-ins that define, expand and report. */
export function languageBuiltins(): Record<string, Builtin> {
  const seesUnknown = { seesUnknown: true };
  const say = (level: "info" | "warning") =>
    unary((text, context) => (context.report(level, text), ""), seesUnknown);
  return {
    define: definer(false),
    global: definer(true),
    undefine: unary((name, context) => (context.undefine(name), "")),
    load: unary(load),
    macrobody: unary(macroBody),
    dnl: {
      takes: "text",
      read: (_, text, start) => ["", Math.min(findLineEnd(text, start) + 1, text.length)],
    },
    lua: {
      takes: "text",
      read(context, text, start) {
        const end = start > 0 ? findLineEnd(text, start) : text.length;
        const code = text.slice(start, end);
        return [findUnknown(code) ?? context.runLua(code), end];
      },
    },
    expand: unary((text, context) => context.expander.expand(text), seesUnknown),
    expr: unary((text, context) => context.evaluateExpression(text), seesUnknown),
    quote: {
      takes: "arguments",
      seesUnknown: true,
      run: ({ expander }, args) =>
        args.map((word) => expander.quoting ? QUOTE + unquote(word) + QUOTE : word).join(" "),
    },
    span: unary((text) => text, seesUnknown),
    S: unary((number, context) => context.expand(`%SOURCE${number}`)),
    P: unary((number, context) => context.expand(`%PATCH${number}`)),
    echo: say("info"),
    warn: say("warning"),
    error: unary((text) => {
      throw new RpmkitError(maskUnknown(text));
    }, seesUnknown),
    verbose: { takes: "optional", seesUnknown: true, run: (_, args) => args.length ? "" : "0" },
    trace: { takes: "nothing", run: () => "" },
    dump: { takes: "nothing", run: dump },
    __file_name: { takes: "nothing", run: ({ place }) => place?.file ?? "" },
    __file_lineno: { takes: "nothing", run: ({ place }) => String(place?.line ?? 0) },
  };
}
