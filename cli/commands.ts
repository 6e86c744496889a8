import type { Command } from "./framework/mod.ts";

/** Every command, each loaded on demand. The build makes an executable for each row. */
export const commands: Record<string, () => Promise<{ command: Command }>> = {
  qf: () => import("./qf.ts"),
  verifyrpm: () => import("./verifyrpm.ts"),
  bumpspec: () => import("./bumpspec.ts"),
  editspec: () => import("./editspec.ts"),
  evalspec: () => import("./evalspec.ts"),
  lintspec: () => import("./lintspec.ts"),
  newspec: () => import("./newspec.ts"),
  setuptree: () => import("./setuptree.ts"),
  buildreqs: () => import("./buildreqs.ts"),
  savefiles: () => import("./savefiles.ts"),
  pyprojectmacros: () => import("./pyprojectmacros.ts"),
  buildrpm: () => import("./buildrpm.ts"),
  installrpm: () => import("./installrpm.ts"),
  checksig: () => import("./checksig.ts"),
  addsign: () => import("./addsign.ts"),
  unpackrpm: () => import("./unpackrpm.ts"),
  getsources: () => import("./getsources.ts"),
  publish: () => import("./publish.ts"),
  vercmp: () => import("./vercmp.ts"),
};
