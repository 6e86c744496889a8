import assert from "node:assert/strict";
import { PublishConfig } from "../../lib/publish/mod.ts";
import { run, tempDir } from "../support/mod.ts";

Deno.test("later settings win, and --dump masks secrets", async () => {
  using dir = tempDir({
    ".rpmprocrc":
      "# note\r\nFTP_HOST=a\r\nFTP_USER=a\nFTP_PORT=1\nFTP_PASSWORD=s3cret\nFTP_PASWORD=s3cret\n",
    conf: 'FTP_USER = "b"\nFTP_PORT=2\nFTP_TARGET_DIR_SRC=/s\n',
  });
  const { code, stdout, stderr } = await run("publish", [
    "-w",
    "FTP_PORT=3",
    "-c",
    dir.join("conf"),
    "--dump",
  ], { env: { HOME: dir.path } });
  assert.equal(code, 0);
  for (
    const line of ["HOST=a", "USER=b", "PORT=3", "PASSWORD=********", "INSTALL_DIRECTORY_SRC=/s"]
  ) {
    assert.ok(stdout.split("\n").includes(`FTP_${line}`), line);
  }
  assert.match(stderr, /rpmprocrc:6: warning: Unknown setting FTP_PASWORD/);
  assert.doesNotMatch(stdout + stderr, /s3cret/);
});

Deno.test("flags, lists and folders", () => {
  const config = new PublishConfig({
    assignments: [
      "FTP_TLS=yes",
      "MAIL_TLS=1",
      "MAIL_TO=a, b,",
      "LOCAL_TARGET_DIR=/all",
      "LOCAL_TARGET_DIR_SRC=",
      "LOCAL_INSTALL_DIRECTORY_X86_64=/x",
    ],
  });
  assert.deepEqual([config.flag("FTP_TLS"), config.flag("MAIL_TLS")], [false, true]);
  assert.deepEqual(config.list("MAIL_TO"), ["a", "b"]);
  assert.deepEqual(["src", "x86_64", "noarch"].map((arch) => config.folder("LOCAL", arch)), [
    undefined,
    "/x",
    "/all",
  ]);
});

Deno.test("a bad line or a missing file is an error that quotes nothing", () => {
  using dir = tempDir({ conf: "FTP_PASSWORD s3cret\n" });
  assert.throws(() => new PublishConfig({ files: [dir.join("conf")] }), {
    message: "Expected NAME=value",
  });
  assert.throws(() => new PublishConfig({ files: [dir.join("none")] }), /Cannot read/);
});
