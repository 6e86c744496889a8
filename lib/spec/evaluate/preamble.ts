import { Tag } from "../../header/mod.ts";
import { hasUnknown } from "../../macro/mod.ts";
import { checkBuildOption, checkBuildSystem } from "./build_scripts.ts";
import { addDependencies } from "./dependency_tags.ts";
import type { SpecLine, SpecTag } from "./evaluated_spec.ts";
import { ruleOfTag, type TagRule } from "./preamble_tags.ts";
import { addSource, excludeSources } from "./sources.ts";
import { type PackageDraft, type SpecDraft, trimEnd, trimStart } from "./spec_draft.ts";

const TAG_LINE = /^[ \t]*([A-Za-z]+)(\d*)[ \t]*(?:\(([^)]*)\)[ \t]*)?:[ \t]*/;
const LOAD_ADVICE = "Load the file that defines it with --load FILE, or use --distro host";

function tagNumber(name: string): number {
  return (Tag as Record<string, number>)[name.toUpperCase()];
}

function macroIn(text: string): string | undefined {
  return /%\{?[?!]*(\w+)/.exec(text)?.[1];
}

/** Refuses a character that rpm does not allow in a name, a version or a release. */
export function checkCharacters(draft: SpecDraft, label: string, value: string): void {
  if (hasUnknown(value)) return;
  const bad = (label === "Name" ? /^[.+-]|[^\w.+%{}-]|\.\./u : /[^\w.+%{}~^]|\.\./u).exec(value);
  if (bad) throw draft.error(`"${bad[0]}" is not allowed in ${label}: ${value}`);
}

function checkIdentity(draft: SpecDraft, { tag, value }: SpecTag): void {
  if (hasUnknown(value)) return;
  const label = tag[0].toUpperCase() + tag.slice(1);
  const macro = macroIn(value);
  if (macro) throw draft.error(`${label} uses %${macro}, which is not defined. ${LOAD_ADVICE}`);
  if (tag !== "epoch") checkCharacters(draft, label, value);
  else if (!/^\d+$/.test(value) || Number(value) > 0xffffffff) {
    throw draft.error(`Epoch must be an unsigned number: ${value}`);
  }
}

function defineTagMacros({ macros }: SpecDraft, { tag, value, package: index }: SpecTag): void {
  macros.set(tag, value);
  if (index === 0) macros.set(tag.toUpperCase(), value);
}

function setText(draft: SpecDraft, target: PackageDraft, entry: SpecTag): void {
  const { tag: name, qualifier, value, unknown } = entry;
  const tag = tagNumber(name);
  const text = unknown ?? value;
  if (qualifier && qualifier !== "C") target.translations.push({ tag, language: qualifier, text });
  else {
    const earlier = target.text(tag);
    if (earlier !== undefined && !hasUnknown(earlier + text)) {
      draft.warn(`Second ${name} tag in one package: the last one counts`);
    }
    target.values.set(tag, name === "epoch" && !hasUnknown(text) ? Number(text) : text);
    if (tag === Tag.NAME) draft.renamed();
  }
  defineTagMacros(draft, entry);
}

function setBuildArch(draft: SpecDraft, target: PackageDraft, { value, unknown }: SpecTag): void {
  const { macros } = draft;
  const doubt = unknown ?? (hasUnknown(value) ? value : undefined);
  if (target.index > 0) {
    if (doubt === undefined && value !== "noarch") {
      throw draft.error(`Only noarch subpackages are supported: BuildArch: ${value}`);
    }
    target.values.set(Tag.ARCH, doubt ?? value);
    return;
  }
  const names = value.split(/[ \t]+/);
  const earlier = draft.source.text(Tag.BUILDARCHS);
  if (earlier !== undefined && doubt === undefined && !hasUnknown(earlier)) {
    draft.warn("Second BuildArch tag in the main package");
  }
  draft.source.values.set(Tag.BUILDARCHS, doubt ?? names);
  if (draft.restarted) return;
  const usable = macros.expand("noarch %{_target_cpu} %{?_arch}").split(" ");
  draft.restartFor = doubt ?? names.find((name) => usable.includes(name));
  if (draft.restartFor === undefined) {
    throw draft.error(`No architecture in "${value}" suits the target. Choose one with --target`);
  }
}

function setSpecial(draft: SpecDraft, target: PackageDraft, entry: SpecTag): void {
  const { tag, value } = entry;
  const doubt = entry.unknown ?? (hasUnknown(value) ? value : undefined);
  switch (tag) {
    case "nosource":
    case "nopatch": {
      const kind = tag === "nosource" ? "source" : "patch";
      draft.source.append(tagNumber(tag), doubt ? [doubt] : excludeSources(draft, kind, value));
      return;
    }
    case "prefix":
    case "prefixes":
      for (const prefix of value.split(/[ \t]+/)) {
        if (prefix.length > 1 && prefix.endsWith("/")) {
          throw draft.error(`A prefix must not end with "/": ${prefix}`);
        }
        target.append(Tag.PREFIXES, [doubt ?? prefix]);
      }
      return defineTagMacros(draft, entry);
    case "buildarch":
    case "buildarchitectures":
      return setBuildArch(draft, target, entry);
    case "buildsystem":
      if (!doubt) checkBuildSystem(draft, value);
      return defineTagMacros(draft, entry);
    case "buildoption":
      return checkBuildOption(draft, entry.qualifier);
    case "docdir":
      if (!doubt && value[0] !== "/") throw draft.error(`DocDir must begin with "/": ${value}`);
      draft.macros.set("_docdir", value);
      return;
    case "sourcelicense":
      draft.source.values.set(Tag.LICENSE, doubt ?? value);
      return defineTagMacros(draft, entry);
    case "removepathpostfixes":
      return defineTagMacros(draft, entry);
  }
}

function accepts(rule: TagRule, name: string, digits: string, qualifier?: string): boolean {
  if (digits !== "" && name !== "source" && name !== "patch") return false;
  return qualifier === undefined || "qualified" in rule || "translated" in rule;
}

function rejectLine(draft: SpecDraft, target: PackageDraft, { text, unknown }: SpecLine): void {
  const start = trimStart(text);
  if (hasUnknown(start.split(":", 1)[0])) {
    target.opaque ??= start;
    draft.source.opaque ??= start;
    return;
  }
  const macro = start[0] === "%" ? macroIn(start) : undefined;
  if (macro === undefined) throw draft.error(`Unknown tag: ${start}`);
  // Had it been defined, the macro could have set anything.
  if (unknown !== undefined) draft.source.opaque ??= target.opaque ??= unknown;
  throw draft.error(`Unknown tag: %${macro} is not a defined macro. ${LOAD_ADVICE}`);
}

/** Reads one line, neither blank nor a comment, of the main preamble or of a `%package`. */
export function readPreambleLine(draft: SpecDraft, target: PackageDraft, from: SpecLine): void {
  const match = TAG_LINE.exec(from.text);
  const tag = match ? match[1].toLowerCase() : "";
  const rule = ruleOfTag(tag);
  if (!match || !rule || !accepts(rule, tag, match[2], match[3])) {
    return rejectLine(draft, target, from);
  }
  const value = trimEnd(from.text.slice(match[0].length));
  if (value === "") throw draft.error(`Empty tag: ${match[0].trim()}`);
  const { line, lastLine, included, unknown } = from;
  const written = included === undefined ? draft.text.lines[line - 1] : "";
  const head = written.startsWith(match[0]) ? match : TAG_LINE.exec(written);
  const raw = head?.[1] === match[1] ? trimEnd(written.slice(head[0].length)) : undefined;
  const qualifier = match[3]?.trim();
  const entry: SpecTag = {
    tag,
    qualifier,
    package: target.index,
    raw,
    value,
    line,
    lastLine,
    included,
    unknown,
  };
  draft.tags.push(entry);
  if (tag === "name" || tag === "version" || tag === "release" || tag === "epoch") {
    // In doubt, a bad value must still leave the tag unknown.
    if (unknown === undefined) checkIdentity(draft, entry);
  } else if ("token" in rule && /[ \t]/.test(value) && unknown === undefined) {
    if (!hasUnknown(value)) throw draft.error(`${match[1]} takes one word only: ${value}`);
  }
  if (rule.kind === "dependency") {
    addDependencies(draft, rule.build ? draft.source : target, rule.list, entry);
  } else if (rule.kind === "text") setText(draft, target, entry);
  else if (rule.kind === "platforms") {
    const names = unknown === undefined ? value.split(/[ \t]+/) : [unknown];
    draft.source.append(tagNumber(tag), names);
  } else if (tag === "source" || tag === "patch") addSource(draft, tag, match[2], value, from);
  else setSpecial(draft, target, entry);
}

/** Checks the main preamble once it has ended, and defines the build folders that it names. */
export function finishMainPreamble(draft: SpecDraft): void {
  const { main, macros } = draft;
  for (const label of ["Name", "Version", "Release"]) {
    const tag = tagNumber(label);
    if (main.values.has(tag)) continue;
    if (main.opaque === undefined) throw draft.error(`The spec has no ${label} tag`);
    main.values.set(tag, main.opaque);
    macros.markUnknown(label.toLowerCase(), main.opaque);
  }
  for (
    const name of [
      "vendor",
      "packager",
      "distribution",
      "disturl",
      "disttag",
      "bugurl",
      "modularitylabel",
    ]
  ) {
    if (main.values.has(tagNumber(name)) || !macros.isDefined(name)) continue;
    const value = macros.expand(`%{${name}}`);
    if (value !== "") main.values.set(tagNumber(name), value);
  }
  const version = main.text(Tag.VERSION)!.replace(/[~^]/g, "_");
  const folder = `${macros.expand("%{_builddir}")}/${main.name}-${version}-build`;
  macros.set("builddir", folder);
  macros.set("_builddir", folder);
  macros.set("buildroot", macros.lookup("__buildroot")?.body ?? `${folder}/BUILDROOT`);
  macros.set("specpartsdir", `${folder}/SPECPARTS`);
}
