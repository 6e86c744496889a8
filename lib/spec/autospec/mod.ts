/** `%autorelease` and `%autochangelog` from the git history. `evaluateSpec` loads it on demand. */
export * from "./evaluate_with_history.ts";
