export * from "./element.ts";
export * from "./plan/mod.ts";
export * from "./tree/mod.ts";
export * from "./verify/mod.ts";
export * from "./scripts/mod.ts";
