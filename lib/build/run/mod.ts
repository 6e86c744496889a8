/** Running a spec's sections: the plan, the folders, the shell and its tools. */
export * from "./build_options.ts";
export * from "./plan_build.ts";
export * from "./unpack_input.ts";
export { launchLine } from "./write_tools.ts";
