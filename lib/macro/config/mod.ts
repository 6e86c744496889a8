/** Where macros come from: built-in defaults, rpmrc, a distribution, the user's files and flags. */
export * from "./describe_configuration.ts";
export * from "./distro.ts";
export * from "./explain_macro.ts";
export * from "./load_macros.ts";
export * from "./load_rpmrc.ts";
export * from "./macro_settings.ts";
export { macroPath } from "./macro_path.ts";
export { type Platform, resolvePlatform, retarget } from "./platform.ts";
export * from "./rpmrc.ts";
export { expandGlob } from "./search_path.ts";
