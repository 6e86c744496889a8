import { RpmkitError } from "../base/mod.ts";
import type { Job } from "./job.ts";

/** How to reach and enter a server. */
export interface ServerSettings {
  host: string;
  port?: number;
  user?: string;
  password?: string;
  /** Undefined where the configuration is silent. */
  tls?: boolean;
  caFile?: string;
}

/** The settings that start with `prefix`. A password is taken as it is written. */
export function serverSettings(job: Job, prefix: string): ServerSettings {
  const { config } = job.options;
  const [host = "", port, user] = ["HOST", "PORT", "USER"].map((name) => {
    const value = job.setting(`${prefix}_${name}`);
    if (!value || !/^-|\p{Cc}/u.test(value)) return value;
    throw new RpmkitError(`${prefix}_${name} starts with a dash or holds a control character`);
  });
  if (port && !(/^[1-9]\d*$/.test(port) && Number(port) < 65536)) {
    throw new RpmkitError(`${prefix}_PORT is "${port}". Give a number from 1 to 65535`);
  }
  if (!host) throw new RpmkitError(`${prefix}_HOST is empty`);
  return {
    host,
    port: port ? Number(port) : undefined,
    user,
    password: config.text(`${prefix}_PASSWORD`),
    tls: config.text(`${prefix}_TLS`) === undefined ? undefined : config.flag(`${prefix}_TLS`),
    caFile: job.setting(`${prefix}_CA_FILE`, "path"),
  };
}

/** The connections of a task: one for each server, tried once, when first needed. */
export class Connections<Link extends { close(): unknown }> {
  readonly #links = new Map<string, Promise<Link>>();

  get(server: string, open: () => Promise<Link>): Promise<Link> {
    if (!this.#links.has(server)) this.#links.set(server, open());
    return this.#links.get(server)!;
  }

  /** Each transfer was confirmed by itself, so a failure to part does not undo any. */
  async close(): Promise<void> {
    await Promise.allSettled([...this.#links.values()].map(async (link) => (await link).close()));
  }
}
