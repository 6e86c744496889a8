export type { Destination } from "./destination.ts";
