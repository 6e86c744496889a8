import assert from "node:assert/strict";
import { encodeFile } from "../../lib/base/mod.ts";
import { readRequirementsFile } from "../../lib/python/requirements_file.ts";
import { tempDir } from "../support/mod.ts";

const TEXT = `# no continuation \\
a==1 \\
  --hash=sha256:00 \\
  --hash sha256:11
    # via b
--index-url https://example.org/simple
b  # continued \\
comment
-e git+https://example.org/c.git@v1#egg=c[x]&subdirectory=s
d@https://example.org/d.zip#egg=other
\${NAME}>=2
`;

Deno.test("a requirements file reads the same however it was saved", () => {
  using dir = tempDir();
  for (const encoding of ["utf-8", "utf-8-bom", "utf-16le", "utf-16be"]) {
    for (const end of ["\n", "\r\n"]) {
      const file = dir.write("r.txt", encodeFile(TEXT.replaceAll("\n", end), encoding));
      const lines = readRequirementsFile(file, { env: { NAME: "e" } });
      assert.equal(
        lines.map((l) => l.requirement.name + l.place.line).join(" "),
        "a2 b7 c9 d10 e11",
      );
      assert.equal(lines[0].text, "a==1");
      assert.deepEqual(lines[2].requirement.extras, ["x"]);
    }
  }
});

Deno.test("includes are relative to their file, and may repeat but not loop", () => {
  using dir = tempDir({
    top: "-r s/t/a\n--requirement=s/b\n-rlink/a",
    "s/t/a": "-r ../b",
    "s/b": "b",
    loop: "\n-r ./loop",
  });
  Deno.symlinkSync("s/t", dir.join("link"));
  assert.deepEqual(readRequirementsFile(dir.join("top")).map((l) => l.text), ["b", "b", "b"]);
  assert.throws(() => readRequirementsFile(dir.join("loop")), {
    message: /includes itself/,
    place: { file: dir.join("loop"), line: 2 },
  });
});

Deno.test("a bad line is reported with its place", () => {
  for (
    const [line, message] of [
      ["a=>1", /Invalid requirement 'a=>1'/],
      ["-e .", /NAME @ URL/],
      ["https://example.org/a.zip", /NAME @ URL/],
      ["--frobnicate", /Unknown option/],
      ["-r", /needs a file/],
      ["-r /nonexistent/a", /nonexistent\/a/],
      ["-r https://example.org/r.txt", /only local/],
    ]
  ) {
    assert.throws(() => readRequirementsFile("-", { text: `ok\n${line}` }), {
      message,
      place: { file: "-", line: 2 },
    });
  }
});

Deno.test("a constraints file is skipped with a warning", () => {
  const heard = [];
  const onDiagnostic = ({ message }) => heard.push(message);
  assert.deepEqual(readRequirementsFile("-", { text: "-c pins.txt", onDiagnostic }), []);
  assert.deepEqual(heard, ["Constraints are not applied: -c pins.txt"]);
});
