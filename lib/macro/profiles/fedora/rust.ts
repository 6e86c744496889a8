import type { MacroContext } from "../../macro_context.ts";
import { type Call, defineFunction } from "../define_function.ts";

function cratesSource(call: Call): string {
  const crate = call.args[0] ?? (call.value("crate") || call.expand("%name"));
  const version = (call.args[1] ?? (call.value("crate_version") || call.expand("%version")))
    .replaceAll("~", "-");
  return `${call.value("__crates_url")}${crate}/${version}/download#/${crate}-${version}.crate`;
}

/** `%crates_source` and `%version_no_tilde`. */
export function defineRust(context: MacroContext): void {
  const origin = { file: "<fedora>/rust" };
  context.set("__crates_url", "https://crates.io/api/v1/crates/", { origin });
  context.set("__cargo_skip_build", "0", { origin });
  defineFunction(context, "crates_source", "", cratesSource);
  defineFunction(context, "version_no_tilde", "", (call) => {
    const version = call.args[1] ?? call.expand("%version");
    return version.split("~").join(call.args[0] ?? "-");
  });
}
