/** What a transaction does, in which order, and what stands in its way. */
export * from "./check_dependencies.ts";
export * from "./order_elements.ts";
export * from "./plan_transaction.ts";
export * from "./provider_index.ts";
export type * from "./request.ts";
