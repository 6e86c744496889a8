import { evrOf, FileFlag, type Header, Tag } from "../../header/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";
import { Sense } from "../../requirement/mod.ts";
import type { SpecTag } from "../../spec/mod.ts";
import type { BuildFile } from "../files/mod.ts";
import { mergeDependencies } from "../generate/mod.ts";

/** Adds `config(NAME)` for configuration files, and `user()` and `group()` for the files' owners. */
export function addImpliedDependencies(
  header: Header,
  files: readonly BuildFile[],
  macros: MacroContext,
  tags: readonly SpecTag[],
): void {
  const [autoProvide, autoRequire] = ["autoprov", "autoreq"].map((own) => {
    const setting = tags.findLast(({ tag }) => tag === own || tag === "autoreqprov");
    return !/^(no|false|off|0)$/i.test(setting?.value ?? "");
  });
  if (files.some(({ flags }) => flags & FileFlag.CONFIG)) {
    const name = `config(${header.string(Tag.NAME)})`;
    const config = [{ name, flags: Sense.CONFIG | Sense.EQUAL, version: evrOf(header) }];
    if (autoProvide) mergeDependencies(header, "provides", config);
    if (autoProvide && autoRequire) mergeDependencies(header, "requires", config);
  }
  if (!autoRequire) return;
  const owners = new Set(files.flatMap(({ user, group }) => [`user(${user})`, `group(${group})`]));
  const flags = Sense.SCRIPT_PRE | Sense.SCRIPT_POSTUN;
  const weak = Number(macros.expand("%{?_use_weak_usergroup_deps}")) > 0;
  const needed = [...owners].filter((name) => !name.endsWith("(root)"));
  mergeDependencies(
    header,
    weak ? "recommends" : "requires",
    needed.map((name) => ({ name, flags, version: "" })),
  );
}
