export * from "./element.ts";
