import { RpmkitError } from "../../base/mod.ts";

/** Damage to a payload after which nothing more can be read from it. */
export class PayloadError extends RpmkitError {
  override name = "PayloadError";
}
