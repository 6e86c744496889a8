import assert from "node:assert/strict";
import { existsSync } from "@std/fs";
import { dirname, join } from "@std/path";
import { commands } from "../../cli/commands.ts";
import { ROOT } from "../support/mod.ts";
import { filesUnder, readProjectFile } from "./tree.ts";

function linksOf(page: string): string[] {
  const prose = readProjectFile(page).replace(/^```[^]*?^```/gm, "").replace(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\((?!https?:)([^)#]+)/g)].map((link) =>
    join(dirname(page), link[1])
  );
}

Deno.test("every link in the manual leads to a file", () => {
  const broken = ["README.md", ...filesUnder("docs", ".md")].flatMap((page) =>
    linksOf(page).filter((link) => !existsSync(join(ROOT, link))).map((link) => `${page}: ${link}`)
  );
  assert.deepEqual(broken, []);
});

Deno.test("the README leads to every page", () => {
  const linked = linksOf("README.md");
  assert.deepEqual(filesUnder("docs", ".md").filter((page) => !linked.includes(page)), []);
});

Deno.test("a command's page, or the page of shared options, names each of its options", async () => {
  const shared = readProjectFile("docs/configuration.md");
  const missing = [];
  for (const [name, load] of Object.entries(commands)) {
    const text = readProjectFile(`docs/commands/${name}.md`) + shared;
    for (const { long } of (await load()).command.options) {
      if (!new RegExp(`--${long}(?![\\w-])`).test(text)) missing.push(`${name} --${long}`);
    }
  }
  assert.deepEqual(missing, []);
});
