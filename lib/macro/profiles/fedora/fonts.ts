import type { MacroContext } from "../../macro_context.ts";
import { hasUnknown } from "../../unknown.ts";
import { type Call, defineFunction } from "../define_function.ts";
import { NumberedMacros } from "./numbered_macros.ts";

/** The package name for a foundry and a family, with no word twice and `fonts` at the end. */
function packageName(text: string): string {
  if (hasUnknown(text)) return text;
  const words = text.toLowerCase().split(/[^a-z0-9\x80-\uffff]+/)
    .filter((word) => !/^(fonts?|normal|book|regular|upright)?$/.test(word));
  return [...new Set(words), "fonts"].join("-");
}

function nameOf(macros: NumberedMacros): string {
  const foundry = macros.get("foundry") || macros.call.value("foundry");
  return macros.offer("fontpkgname", packageName(`${foundry} ${macros.get("fontfamily")}`));
}

function declare(macros: NumberedMacros): string {
  const { call } = macros;
  const name = nameOf(macros);
  const first = macros.isMain && !call.has("s") && !call.value("name");
  return [
    first ? `Name: ${name}` : `%package -n ${name}`,
    `Summary: ${macros.get("fontsummary")}`,
    `License: ${macros.get("fontlicense") || call.value("fontlicense") || call.value("license")}`,
    "BuildArch: noarch",
    "BuildRequires: fonts-rpm-macros",
    "Requires: fontpackages-filesystem",
    macros.get("fontpkgheader"),
    `%description -n ${name}`,
    `${macros.get("fontdescription")}\n`,
  ].join("\n");
}

function metapackage(call: Call): string {
  const source = call.value("name");
  const name = call.option("n") ?? `${packageName(source)}-all`;
  const chosen = call.option("z")?.split(",");
  const members = NumberedMacros.all(call, "fontfamily")
    .filter(({ number }) => chosen?.includes(number) ?? true);
  const text = (letter: string) => call.has(letter) && call.value(call.known(call.option(letter)!));
  return [
    `%package -n ${name}`,
    `Summary: ${text("s") || `All the font packages, generated from ${source}`}`,
    ...members.map((macros) => `Requires(meta): ${nameOf(macros)} = ${call.evr()}`),
    "BuildArch: noarch",
    `%description -n ${name}`,
    text("d") || `Installs every font family of ${source}.`,
    `%files -n ${name}\n`,
  ].join("\n");
}

/** `%fontpkg`, `%fontmetapkg` and `%fontrpmname`. */
export function defineFonts(context: MacroContext): void {
  const origin = { file: "<fedora>/fonts" };
  context.set("fontorg", "org.fedoraproject", { origin });
  context.set("fontcontact", "fonts@lists.fedoraproject.org", { origin });
  defineFunction(context, "fontrpmname", "", (call) => packageName(call.args[0] ?? ""));
  defineFunction(
    context,
    "fontpkg",
    "z:avms",
    (call) => NumberedMacros.selected(call, "fontfamily").map(declare).join(""),
  );
  defineFunction(context, "fontmetapkg", "n:s:d:z:", metapackage);
}
