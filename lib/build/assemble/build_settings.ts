import { RpmkitError } from "../../base/mod.ts";
import { type Header, Tag } from "../../header/mod.ts";
import type { MacroContext } from "../../macro/mod.ts";
import {
  type PackageFormat,
  parseCompression,
  type WritePackageOptions,
} from "../../package/mod.ts";
import { currentTime } from "../../spec/mod.ts";

const DAY_SECONDS = 86_400;

/** What writing any package of a build takes. */
export interface AssembleOptions {
  warn?: (message: string) => void;
  /** Overrides `%_rpmformat`. */
  format?: PackageFormat;
  /** Stops the writing, and leaves no partial file. */
  signal?: AbortSignal;
}

/** When and where a package is said to be built. */
export interface BuildStamp {
  time: number;
  host: string;
  /** No file's time is later than this. */
  latestMtime: number;
}

/** The format that `%_rpmformat` asks for. The built-in value, which is rpm's, asks for nothing. */
export function packageFormat(macros: MacroContext): PackageFormat {
  if (macros.lookup("_rpmformat")?.origin?.file?.startsWith("<stock>")) return 4;
  const text = macros.expand("%{?_rpmformat}") || "4";
  if (text === "4" || text === "6") return Number(text) as PackageFormat;
  throw new RpmkitError(`%_rpmformat must be 4 or 6, not "${text}"`);
}

/** The format, compression and file digests that the macros ask for. */
export function writeOptions(
  macros: MacroContext,
  kind: "binary" | "source",
  { format = packageFormat(macros), signal }: AssembleOptions,
): WritePackageOptions {
  const payload = macros.expand(`%{?_${kind}_payload}`) ||
    (format === 6 ? "w19.zstdio" : "w9.gzdio");
  const digestAlgorithm = Number(macros.expand(`%{?_${kind}_filedigest_algorithm}`) || 8);
  return { format, compression: parseCompression(payload), digestAlgorithm, signal };
}

/** The start of the newest changelog entry's day, in seconds since 1970. */
export function newestChangelogDay(source: Header): number | undefined {
  const time = source.number(Tag.CHANGELOGTIME);
  return time === undefined ? undefined : time - time % DAY_SECONDS;
}

/**
 * The time and host of a build. SOURCE_DATE_EPOCH in the environment fixes everything. One that
 * comes from the changelog counts only where the macros say so.
 */
export function buildStamp(macros: MacroContext, source: Header): BuildStamp {
  const setting = (name: string) => macros.expand(`%{?${name}}`);
  const on = (name: string) => Number(setting(name)) > 0;
  const seconds = (text?: string) => Math.floor(currentTime(text).getTime() / 1000);
  const text = macros.policy.env.SOURCE_DATE_EPOCH;
  const day = on("source_date_epoch_from_changelog") ? newestChangelogDay(source) : undefined;
  const epoch = text ? seconds(text) : day;
  // A build puts the changelog's day in its scripts' environment, which is not the user asking.
  const given = Boolean(text) && (epoch !== day || Deno.env.get("SOURCE_DATE_EPOCH") === text);
  const fixed = setting("_buildtime");
  if (!/^\d*$/.test(fixed)) {
    throw new RpmkitError(`%_buildtime must be seconds since 1970, not "${fixed}"`);
  }
  const useEpoch = given || on("use_source_date_epoch_as_buildtime");
  const time = fixed ? Number(fixed) : (useEpoch ? epoch : undefined) ?? seconds();
  const policy = setting("build_mtime_policy");
  const clamps = given || policy === "clamp_to_source_date_epoch" ||
    on("clamp_mtime_to_source_date_epoch");
  return {
    time,
    host: setting("_buildhost") || (given ? "localhost" : Deno.hostname()),
    latestMtime: policy === "clamp_to_buildtime" ? time : (clamps ? epoch : undefined) ?? Infinity,
  };
}
