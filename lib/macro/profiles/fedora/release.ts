import type { MacroContext } from "../../macro_context.ts";
import { type Call, defineFunction } from "../define_function.ts";
import type { Release } from "../release.ts";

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

/** The macros that tell a spec which distribution it is built for. */
function identity({ family, number }: Release): Record<string, string> {
  const [tag, names] = family === "fedora"
    ? [`fc${number}`, { dist_name: "Fedora Linux", dist_vendor: "Fedora" }]
    : [`el${number}`, { rhel: `${number}` }];
  return { [family]: `${number}`, [tag]: "1", distcore: `.${tag}`, ...names };
}

/** `%fedora` or `%rhel`, `%dist` and their kin, `%autorelease` and `%autochangelog`. */
export function defineRelease(context: MacroContext, release: Release): void {
  const values = { ...identity(release), dist: "%{?distprefix}%{distcore}" };
  for (const [name, body] of Object.entries(values)) {
    context.set(name, body, { origin: { file: "<fedora>/release" } });
  }
  defineFunction(context, "autorelease", "e:s:pb:n", autorelease);
  defineFunction(context, "autochangelog", undefined, autochangelog);
}
