import type { InstalledPackage } from "../../database/mod.ts";
import { Tag } from "../../header/mod.ts";
import type { Element } from "../element.ts";
import { checkDependencies } from "./check_dependencies.ts";
import { addTo, archOf, compareHeaders, labelOf, nameOf } from "./identity.ts";
import { orderElements } from "./order_elements.ts";
import type { Plan, PlanRequest } from "./request.ts";
import {
  type ByName,
  selectErasures,
  selectInstalls,
  shareArch,
  withReplaced,
} from "./select_elements.ts";

function* refusals(
  { header, label }: Element,
  byName: ByName,
  request: PlanRequest,
): Generator<string> {
  const { platform, flags = {} } = request;
  const suits = (kind: "arch" | "os", value: string) =>
    !platform ||
    platform.rpmrc.compatible(kind, platform.rpmrc.canonical(kind, platform[kind]).name)
      .concat(platform.rpmrc.compatible(kind, platform[kind]))
      .some((it) => it.toLowerCase() === value.toLowerCase());
  const [arch, os] = [archOf(header), header.string(Tag.OS) ?? ""];
  if (!flags.ignorearch && arch !== "noarch" && !suits("arch", arch)) {
    yield `package ${label} is intended for a different architecture`;
  }
  if (!flags.ignoreos && !suits("os", os)) {
    yield `package ${label} is intended for a different operating system`;
  }
  const others = (byName.get(nameOf(header)) ?? []).map((it) => it.header);
  for (const other of flags.oldpackage ? [] : others) {
    if (compareHeaders(other, header) <= 0) continue;
    yield `package ${labelOf(other)} (which is newer than ${label}) is already installed`;
  }
  const same = others.some((it) =>
    compareHeaders(it, header) === 0 && shareArch(it, header, request)
  );
  if (same && !flags.replacepkgs) yield `package ${label} is already installed`;
}

/** Decides what a request installs and erases, in which order, and finds all that forbids it. */
export function planTransaction(request: PlanRequest): Plan {
  const { installed, flags = {} } = request;
  const byName = new Map<string, InstalledPackage[]>();
  for (const it of installed) addTo(byName, nameOf(it.header), it);
  const unmatched: string[] = [];
  const warnings: string[] = [];
  const installs = selectInstalls(request, byName, warnings);
  const chosen = request.operation === "erase"
    ? selectErasures(request, unmatched)
    : withReplaced(installs, byName, request);
  const failedDependencies = flags.nodeps ? [] : checkDependencies(chosen, installed);
  const refused = installs.flatMap((it) => [...refusals(it, byName, request)]);
  return {
    elements: flags.noorder ? chosen : orderElements(chosen),
    problems: [...unmatched, ...failedDependencies, ...refused],
    unmatched,
    failedDependencies,
    refused,
    warnings,
  };
}
