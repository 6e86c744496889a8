/** A new spec from a Python project's folder, sdist or wheel. */
export { isPythonProject } from "./project_files.ts";
export * from "./python_spec.ts";
