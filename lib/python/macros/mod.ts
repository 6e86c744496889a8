/** The work behind the pyproject macros, but for `buildreqs` and `savefiles`. */
export * from "./build_wheel.ts";
export * from "./check_imports.ts";
export * from "./install_wheels.ts";
export * from "./patch_dependency.ts";
export * from "./run_tox.ts";
