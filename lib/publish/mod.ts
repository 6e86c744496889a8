/** Building, uploading, announcing and cleaning, for many specs at once. */
export type { Destination } from "./destination.ts";
export { type Outcome, type PublishOptions, type Task, TASKS } from "./job.ts";
export { localDestination } from "./local_destination.ts";
export * from "./publish.ts";
export * from "./publish_config.ts";
