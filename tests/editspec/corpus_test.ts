import assert from "node:assert/strict";
import { RpmkitError } from "../../lib/base/mod.ts";
import { loadMacros, maskUnknown } from "../../lib/macro/mod.ts";
import { editSpec, SpecDocument, SpecText } from "../../lib/spec/mod.ts";
import { CONFORMANCE, needs } from "../support/mod.ts";

const tags = ({ spec }: SpecDocument) =>
  spec.tags.map((it) => `${it.package} ${it.tag} ${maskUnknown(it.value)}`);
const scripts = ({ spec }: SpecDocument) =>
  Object.values(spec.scripts).flat().map(({ text }) => maskUnknown(text));

function assertOneMore(before: SpecDocument, after: SpecDocument, added: string) {
  assert.deepEqual(tags(after).filter((it) => it !== added), tags(before), before.text.name);
}

const EDITS = {
  async version(before: SpecDocument) {
    const old = maskUnknown(before.tag("version")!.value, "1");
    // The next upstream release: a snapshot's date and commit stay as they are.
    const value = old.replace(/\d+(?=[^\d~^]*(?:[~^].*)?$)/, (last) => String(BigInt(last) + 1n));
    const after = await editSpec(before, { action: "set", name: "Version", value });
    assert.equal(after.tag("version")!.value, value);
    // Another value may change only by way of a macro.
    const fixed = ({ spec }: SpecDocument) =>
      spec.tags.filter(({ tag }) => tag !== "version").map(({ tag, raw }) => `${tag} ${raw}`);
    assert.deepEqual(fixed(after), fixed(before), before.text.name);
  },
  async patch(before: SpecDocument) {
    const after = await editSpec(before, { action: "add-patch", value: "added.patch" });
    assertOneMore(before, after, "0 patch added.patch");
    assert.equal(after.spec.sources.length, before.spec.sources.length + 1);
    assert.ok(scripts(after).some((line) => line.includes("/added.patch")), before.text.name);
  },
  async buildRequires(before: SpecDocument) {
    const after = await editSpec(before, { action: "add", name: "BuildRequires", value: "added" });
    assertOneMore(before, after, "0 buildrequires added");
    assert.equal(tags(after).length, tags(before).length + 1);
    assert.deepEqual(scripts(after), scripts(before), before.text.name);
  },
};

Deno.test(
  "edits of real specs change just that, or are refused",
  needs("conformance"),
  async () => {
    const macros = await loadMacros({ distro: "fedora-44", target: "x86_64" });
    const files = [...Deno.readDirSync(`${CONFORMANCE}/specs`)].filter((it) =>
      it.name.endsWith(".spec")
    );
    const done = { version: 0, patch: 0, buildRequires: 0 };
    for (const { name } of files) {
      const text = await SpecText.read(`${CONFORMANCE}/specs/${name}`);
      let before;
      for (const [kind, edit] of Object.entries(EDITS)) {
        try {
          await edit(before ??= await SpecDocument.open(text, macros));
          done[kind]++;
        } catch (error) {
          if (!(error instanceof RpmkitError)) throw error;
        }
      }
    }
    console.log(files.length, done);
    for (const count of Object.values(done)) assert.ok(count >= 0.97 * files.length);
  },
);
