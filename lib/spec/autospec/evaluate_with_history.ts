import { dirname, join } from "@std/path";
import { equalBytes, readBytes, RpmkitError, statIfExists } from "../../base/mod.ts";
import { getVariable, type MacroContext, mayRead } from "../../macro/mod.ts";
import { currentTime } from "../edit/changelog_date.ts";
import type { EvaluatedSpec, EvaluateOptions } from "../evaluate/mod.ts";
import type { SpecText } from "../text/mod.ts";
import { generateChangelog } from "./generate_changelog.ts";
import { type Commit, readGitHistory } from "./git_history.ts";
import { defineAutorelease, ReleaseCounter } from "./release_counter.ts";

/** The commit that the working tree would make. */
function uncommitted(text: SpecText, macros: MacroContext, head?: Commit): Commit {
  const folder = dirname(Deno.realPathSync(text.name));
  const path = join(folder, "changelog");
  if (!mayRead({ ...macros.policy, readable: [folder] }, path)) {
    throw new RpmkitError(`${path} leads out of the checkout. Pass --exec to allow it`);
  }
  const log = statIfExists(path)?.isFile ? readBytes(path) : undefined;
  return {
    id: "working tree",
    tree: "",
    parents: head ? [head] : [],
    author: macros.expand("%{?packager}") || "Packager <packager@example.org>",
    date: currentTime(getVariable(macros.policy, "SOURCE_DATE_EPOCH")),
    message: "Uncommitted changes",
    spec: text.toBytes(),
    changelog: log && head?.changelog && equalBytes(log, head.changelog) ? head.changelog : log,
  };
}

/** Runs `evaluate` with `%autorelease` and `%autochangelog` as the spec's git history has them. */
export async function evaluateWithHistory(
  text: SpecText,
  macros: MacroContext,
  options: EvaluateOptions,
  evaluate: (
    text: SpecText,
    macros: MacroContext,
    options?: EvaluateOptions,
  ) => Promise<EvaluatedSpec>,
): Promise<EvaluatedSpec> {
  const plain = macros.layer();
  plain.policy.git = false;
  const uses = (name: string) => new RegExp(`^(?![ \\t]*#).*%[{?]*${name}\\b`, "m").test(text.text);
  if (!uses("auto(release|changelog)")) return await evaluate(text, plain, options);
  const counter = new ReleaseCounter(text.name, plain, evaluate);
  const layer = plain.layer();
  try {
    const { commits, dirty } = await readGitHistory(text.name, macros.policy.env);
    const head = dirty ? uncommitted(text, plain, commits.at(-1)) : commits.at(-1)!;
    defineAutorelease(layer, await counter.count(head));
    if (uses("autochangelog")) {
      const changelog = await generateChangelog(head, counter);
      layer.defineNative("autochangelog", () => changelog, { origin: { file: "<git>" } });
    }
  } catch (error) {
    if (error instanceof RpmkitError) error.place ??= { file: text.name };
    throw error;
  }
  const spec = await evaluate(text, layer, options);
  spec.diagnostics.push(...counter.warnings);
  return spec;
}
