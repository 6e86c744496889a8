export * from "./element.ts";
export * from "./plan/mod.ts";
