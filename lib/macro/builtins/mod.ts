export { createBuiltins } from "./create_builtins.ts";
