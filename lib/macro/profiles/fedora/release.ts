import type { MacroContext } from "../../macro_context.ts";
import { type Call, defineFunction } from "../define_function.ts";

/** The release of a build outside dist-git, where there are no commits to count. */
function autorelease(call: Call): string {
  const parts = [call.has("p") && "0", call.option("b") ?? "1", call.option("e"), call.option("s")];
  return parts.filter(Boolean).join(".") + (call.has("n") ? "" : call.value("dist"));
}

function autochangelog(call: Call): string {
  const epoch = call.expand("%{getenv:SOURCE_DATE_EPOCH}");
  const date = /^\d+$/.test(epoch) ? new Date(Number(epoch) * 1000) : new Date();
  const [weekday, day, month, year] = date.toUTCString().split(/,? /);
  const packager = call.value("packager") || "Packager <packager@example.org>";
  return `* ${weekday} ${month} ${day} ${year} ${packager} - ${call.evr()}\n- local build`;
}

/** `%fedora`, `%dist` and their kin, `%autorelease` and `%autochangelog`. */
export function defineRelease(context: MacroContext, release: number): void {
  const values = {
    fedora: `${release}`,
    [`fc${release}`]: "1",
    distcore: `.fc${release}`,
    dist: "%{?distprefix}%{distcore}",
    dist_name: "Fedora Linux",
    dist_vendor: "Fedora",
  };
  for (const [name, body] of Object.entries(values)) {
    context.set(name, body, { origin: { file: "<fedora>/release" } });
  }
  defineFunction(context, "autorelease", "e:s:pb:n", autorelease);
  defineFunction(context, "autochangelog", undefined, autochangelog);
}
