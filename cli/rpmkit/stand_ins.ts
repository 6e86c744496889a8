import { commands } from "../commands.ts";
import type { Command } from "../framework/mod.ts";
import { type StandIn, withSwitch } from "./adapt.ts";

const load = async (name: string): Promise<Command> => (await commands[name]()).command;

/** The tools that rpmkit stands in for. Each gives the command that serves a command line. */
export const standIns: Record<string, (argv: string[]) => Promise<StandIn>> = {
  rpm: async (argv) => (await import("./rpm_family.ts")).rpm(argv),
  rpmspec: async (argv) => (await import("./rpm_family.ts")).rpmspec(argv),
  rpmbuild: async (argv) => (await import("./rpm_family.ts")).rpmbuild(argv),
  rpm2cpio: async () => ({ ...withSwitch(await load("unpackrpm"), "cpio"), usage: ["[PACKAGE]"] }),
  rpmls: async () => (await import("./rpmls.ts")).command,
  spectool: () => load("getsources"),
  "rpmdev-bumpspec": () => load("bumpspec"),
  "rpmdev-newspec": () => load("newspec"),
  "rpmdev-setuptree": () => load("setuptree"),
  "rpmdev-sort": async () => ({ ...withSwitch(await load("vercmp"), "sort"), usage: ["< LIST"] }),
  "rpmdev-vercmp": () => load("vercmp"),
};
