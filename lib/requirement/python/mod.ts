/** Python's versions (PEP 440) and requirements (PEP 508), and their RPM forms. */
export * from "./evaluate_marker.ts";
export * from "./parse_marker.ts";
export * from "./python_name.ts";
export * from "./python_requirement.ts";
export * from "./python_to_rpm.ts";
export * from "./python_version.ts";
export * from "./specifiers.ts";
