import assert from "node:assert/strict";
import { UsageError } from "../../lib/base/mod.ts";
import { compileQueryFormat, Header, Tag } from "../../lib/header/mod.ts";
import { parseDependencies, Sense } from "../../lib/requirement/mod.ts";

const header = new Header().set(Tag.NAME, "a").set(Tag.VERSION, "1").set(Tag.RELEASE, "2")
  .set(Tag.EPOCH, 3).set(Tag.ARCH, "noarch").set(Tag.SUMMARY, "it's <é>")
  .set(Tag.LONGSIZE, 2n ** 64n - 1n).set(Tag.FILESIZES, [0, 4, 1250, 9999, 1048575])
  .set(Tag.FILEMODES, [0o104755, 0o41776]).set(Tag.FILEFLAGS, [17, 4098])
  .set(Tag.SIGMD5, Uint8Array.fromHex("b98053dba209f2182434323512940aa3"))
  .setDependencies("requires", parseDependencies("b >= 1, c"))
  .setDependencies("trigger", parseDependencies("t > 1, u", { flags: Sense.TRIGGERUN }))
  .set(Tag.TRIGGERINDEX, [0, 0]).set(Tag.TRIGGERSCRIPTS, ["true"]);

Deno.test("query formats print what rpm prints", () => {
  const cases = {
    "%{nevra} %{NVR}%{RPMTAG_archsuffix} %{e}": "a-3:1-2.noarch a-1-2.noarch 3",
    "%-3{n}|%03{e}|%10{summary}|%7{url}": "a  |  3| it's <é>| (none)",
    "%%\\t\\[\\q\\\\": "%\t[q\\",
    "%{requires} %{#requires} [%{=name}:%{requirenevrs}:%{url},]":
      "b 2 a:b >= 1:(none),a:c:(none),",
    "[x][%{=name}][%{provides}][%|name?{%{requires}}|]": "",
    "[%{requires}%|n?{%{n}}|]": "bac(none)",
    "[[%{requires}]%{name}]": "bca",
    "%|epoch?{%|url?{x}:{y}|}:{z}|%|url?{x}|": "y",
    "%{longsize} %{longsize:hex}": "18446744073709551615 ffffffffffffffff",
    "[%{longfilesizes:humansi}/%{filesizes:humaniec} ]":
      "0/0 4.0/4.0 1.2K/1.2K 10K/9.8K 1.0M/1024K ",
    "[%{filemodes:perms} %{filemodes:octal} %{fileflags:fflags} ]":
      "-rwsr-xr-x 104755 cn drwxrwxrwT 41776 da ",
    "%{e:fstate}|%{e:fstatus}|%{e:vflags}|%{e:depflags}|%{e:deptype}":
      "net shared|S.5......|S5|<|manual",
    "%{summary:shescape} %{summary:json}%{summary:xml}":
      `'it'\\''s <é>' "it's <é>"\t<string>it's &lt;é&gt;</string>`,
    "%{n:date}%{n:base64}%{e:expand}%{n:armor}":
      "(not a number)(not a blob)(not a string)(not base64)",
    "%{n:tagname} %{n:tagnum} %{sigmd5}": "Name 1000 b98053dba209f2182434323512940aa3",
    "%{sigmd5:armor}":
      "-----BEGIN PGP SIGNATURE-----\n\nuYBT26IJ8hgkNDI1EpQKow==\n=Pj3c\n-----END PGP SIGNATURE-----\n",
    "[%{triggertype}: %{triggerconds}]": "un: t > 1, u",
  };
  for (const [format, expected] of Object.entries(cases)) {
    assert.equal(compileQueryFormat(format)(header), expected, format);
  }
});

Deno.test("* stands for every stored tag", () => {
  const small = new Header().set(Tag.SOURCE, ["x", "y"]).set(Tag.NAME, "a");
  assert.equal(compileQueryFormat("[%{*:tagname}=%{*} ]")(small), "Name=a Source=x Source=y ");
  const json = compileQueryFormat("[%{*:json}\\n]")(small);
  assert.deepEqual(JSON.parse(json), { Name: "a", Source: ["x", "y"] });
});

Deno.test("a malformed format is refused before any header is read", () => {
  const formats = "] } % %{ %{} %{n:} %{nope} %{n:nope} %{n:constructor} %{constructor} [a %|n| " +
    "%|n?a| %|n?{a} %|n?{a}:{b} %s{n} %.2{n} %9999999999{n} a\\";
  for (const format of [...formats.split(" "), "[".repeat(1e5)]) {
    assert.throws(() => compileQueryFormat(format), UsageError, format);
  }
});

Deno.test("an iterator refuses arrays of different sizes", () => {
  assert.throws(
    () => compileQueryFormat("[%{name} %{requires}]")(header),
    /Name has 1, Requirename has 2/,
  );
});

Deno.test("output that no string can hold is refused", () => {
  assert.throws(() => compileQueryFormat("%1000000{name}".repeat(1100))(header), {
    name: "RpmkitError",
    message: /more text than a string can hold/,
  });
});
