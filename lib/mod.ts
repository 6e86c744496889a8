/**
 * rpmkit's public API, which docs/library.md describes. Whatever else `lib/` exports is internal.
 *
 * ```ts
 * import { evaluateSpec, loadMacros, SpecText, Tag } from "@rpmkit/rpmkit";
 *
 * const spec = await evaluateSpec(await SpecText.read("hello.spec"), await loadMacros());
 * spec.source.string(Tag.VERSION); // "1.0"
 * ```
 *
 * @module
 */
export { type Diagnostic, type Place, RpmkitError, UsageError } from "./base/mod.ts";
export {
  compareEvr,
  compareVersions,
  type Dependency,
  type Evr,
  formatDependency,
  formatEvr,
  parseDependencies,
  parseEvr,
  satisfies,
} from "./requirement/mod.ts";
export { compileQueryFormat, type FileInfo, filesOf, type Header, Tag } from "./header/mod.ts";
export {
  expandKnown,
  hasUnknown,
  loadMacros,
  type MacroContext,
  type MacroSettings,
} from "./macro/mod.ts";
export {
  type BumpOptions,
  bumpSpec,
  editSpec,
  type EvaluatedSpec,
  evaluateSpec,
  listPackages,
  type SpecChange,
  SpecDocument,
  SpecText,
} from "./spec/mod.ts";
export { openSource, payloadEntries, readPackage, type RpmPackage } from "./package/mod.ts";
export { type Database, findPackages, openDatabase } from "./database/mod.ts";
