import assert from "node:assert/strict";
import { openDatabase } from "../../lib/database/mod.ts";
import { Tag } from "../../lib/header/mod.ts";
import { run } from "../support/mod.ts";

/** Builds a noarch spec's packages into `out/`, with its source package. */
export async function build(dir, name: string, version: number, body: string, tags = "") {
  const head = `Name: ${name}\nVersion: ${version}\nRelease: 1\nSummary: Test\nLicense: MIT\n` +
    `BuildArch: noarch\nAutoReqProv: no\n${tags}\n%description\nTest.\n`;
  const macros = [
    `_topdir ${dir.join(`top-${name}-${version}`)}`,
    `_rpmdir ${dir.join("out")}`,
    `_srcrpmdir ${dir.join("out")}`,
  ];
  const spec = dir.write(`specs/${version}/${name}.spec`, head + body);
  const built = await run("buildrpm", ["-ba", ...macros.flatMap((text) => ["-D", text]), spec]);
  assert.equal(built.code, 0, built.stderr);
  return dir.join(`out/noarch/${name}-${version}-1.noarch.rpm`);
}

/** `name-version` of each package in a root, sorted. */
export async function installed(root: string) {
  const { packages } = await openDatabase({ root });
  return packages.map(({ header }) => `${header.string(Tag.NAME)}-${header.string(Tag.VERSION)}`)
    .sort();
}
