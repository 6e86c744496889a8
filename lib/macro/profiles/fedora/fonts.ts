import type { MacroContext } from "../../macro_context.ts";
import { hasUnknown } from "../../unknown.ts";
import { type Call, defineFunction } from "../define_function.ts";
import { NumberedMacros } from "./numbered_macros.ts";

/** Words that name a style, and so are no part of a family's name when they end it. */
const STYLES = [
  "normal",
  "book",
  "regular",
  "upright",
  "bold",
  "italic",
  "oblique",
  "light",
  "thin",
  "medium",
  "black",
  "heavy",
  "condensed",
  "narrow",
  "expanded",
  "extended",
  "wide",
  "semibold",
  "demibold",
  "extrabold",
  "extralight",
  "ultralight",
  "slanted",
  "compressed",
  "demi",
  "ultra",
  "kursiv",
  "cursive",
  "inclined",
  "backslanted",
  "ita",
  "ital",
  "cond",
];

/** The package name for a foundry and a family, with no word twice and `fonts` at the end. */
function packageName(text: string): string {
  if (hasUnknown(text)) return text;
  const words = text.toLowerCase().split(/[^a-z0-9\x80-\uffff]+/)
    .filter((word) => !/^(fonts?)?$/.test(word));
  while (words.length > 1 && STYLES.includes(words.at(-1)!)) words.pop();
  return [...new Set(words), "fonts"].join("-");
}

function nameOf(macros: NumberedMacros): string {
  const foundry = macros.get("foundry") || macros.call.value("foundry");
  const family = macros.get("fontfamily");
  const repeats = family.toLowerCase().startsWith(foundry.toLowerCase());
  const name = packageName(`${foundry} ${repeats ? family.slice(foundry.length) : family}`);
  return macros.offer("fontpkgname", name);
}

function declare(macros: NumberedMacros): string {
  const { call } = macros;
  const name = nameOf(macros);
  const first = macros.isMain && !call.has("s");
  return [
    first ? `Name: ${name}` : `%package -n ${name}`,
    `Summary: ${macros.get("fontsummary")}`,
    `License: ${
      macros.get("fontlicense") || call.value("fontlicense") || call.expand("%{license}")
    }`,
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
    call.value("fontpkgheaderall"),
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
