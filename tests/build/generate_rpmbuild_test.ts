import assert from "node:assert/strict";
import { generateDependencies } from "../../lib/build/generate/mod.ts";
import { fileDependencies } from "../../lib/header/file_tags.ts";
import { filesOf, Tag } from "../../lib/header/mod.ts";
import { loadMacros } from "../../lib/macro/mod.ts";
import { openSource, readPackage } from "../../lib/package/mod.ts";
import { Sense } from "../../lib/requirement/mod.ts";
import { needs, ROOT, runProgram, tempDir } from "../support/mod.ts";

const GREET = `${ROOT}/fixtures/greet`;
const tools = needs("rpmbuild", "gcc", "make", "msgfmt", "pkg-config", "patch");

Deno.test("a C program's dependencies and colours equal rpmbuild's", tools, async () => {
  using dir = tempDir({ "greet-world.patch": Deno.readFileSync(`${GREET}/greet-world.patch`) });
  await runProgram("tar", ["-C", GREET, "-czf", dir.join("greet-1.0.tar.gz"), "greet-1.0"]);
  const defines = [`_topdir ${dir.path}`, `_sourcedir ${dir.path}`, "_rpmfilename %%{NAME}.rpm"];
  const built = await runProgram("rpmbuild", [
    ...["-bb", "--nodeps", "--noclean", "--buildroot", dir.join("root"), `${GREET}/greet.spec`],
    ...defines.flatMap((define) => ["-D", define]),
  ]);
  assert.equal(built.code, 0, built.stderr);
  const macros = await loadMacros({ distro: "none" });
  for (const name of ["greet", "greet-devel"]) {
    const reader = await openSource(dir.join("RPMS", `${name}.rpm`));
    const { header: theirs } = await readPackage(reader).finally(() => reader.close());
    const ours = theirs.clone().delete(Tag.DEPENDSDICT).delete(Tag.FILECOLORS);
    const generated = Sense.FIND_PROVIDES | Sense.FIND_REQUIRES;
    for (const kind of ["provides", "requires"]) {
      const written = theirs.dependencies(kind).filter(({ flags }) => !(flags & generated));
      assert.ok(written.length < theirs.dependencies(kind).length);
      ours.setDependencies(kind, written);
    }
    const files = filesOf(theirs).map((file) => ({ ...file, source: dir.join("root", file.path) }));
    generateDependencies(ours, files, macros, { warn: assert.fail });
    assert.deepEqual(ours.numbers(Tag.FILECOLORS), theirs.numbers(Tag.FILECOLORS));
    for (const kind of ["provides", "requires"]) {
      assert.deepEqual(ours.dependencies(kind), theirs.dependencies(kind));
      const perFile = (header) =>
        fileDependencies(header, kind).map((text) => new Set(text.split(" ")));
      assert.deepEqual(perFile(ours), perFile(theirs));
    }
  }
});
