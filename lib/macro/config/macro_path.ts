import { resolveDistro } from "./distro.ts";
import { environmentOf, type MacroSettings } from "./macro_settings.ts";
import { configDir, splitPath, userFile, vendorFile } from "./search_path.ts";

/** The files and globs to read after the built-in macros. They may hold `%{_target}`. */
export function macroPath(settings: MacroSettings): string[] {
  const env = environmentOf(settings);
  if (settings.macros !== undefined) return splitPath(settings.macros, env);
  const user = userFile(env, "macros", ".rpmmacros");
  if (resolveDistro(settings) !== "host") return user;
  const folder = configDir(env);
  return [
    `${folder}/macros`,
    `${folder}/macros.d/macros.*`,
    `${folder}/platform/%{_target}/macros`,
    `${folder}/fileattrs/*.attr`,
    ...vendorFile(env, "macros"),
    "/etc/rpm/macros.*",
    "/etc/rpm/macros",
    "/etc/rpm/%{_target}/macros",
    ...user,
  ];
}
