import assert from "node:assert/strict";
import { existsSync } from "@std/fs";
import { needs, run, tempDir } from "../support/mod.ts";
import { ftpUploadServer, smtpServer } from "../support/publish_servers.ts";
import { certificate } from "../support/servers.ts";

const real = needs("python:pyftpdlib", "python:OpenSSL", "python:aiosmtpd", "openssl");
const login = ["packager", "s3cret word"];
const NAMES = ["one", "two", "three"];
const rpm = (name) => `${name}-2-1.noarch.rpm`;
const files = (path) => [...Deno.readDirSync(path)].map(({ name }) => name).sort();

const spec = (name) =>
  `Name: ${name}
Version: 2
Release: 1
Summary: A sample
License: MIT
BuildArch: noarch
%description
A sample.
%files
%changelog
* Tue Jan 02 2024 Packager <packager@example.org> - 2-1
- Newest of ${name}

* Mon Jan 01 2024 Packager <packager@example.org> - 1-1
- Earlier
`;

/** Three specs, and both servers with TLS. */
async function project(ftpOptions = {}) {
  const dir = tempDir({
    ...Object.fromEntries(NAMES.map((name) => [`${name}.spec`, spec(name)])),
    "ftp/pub/two-1-1.noarch.rpm": "older",
    "ftp/pub/two-10-1.noarch.rpm": "newer",
  });
  const tls = await certificate();
  const ftp = await ftpUploadServer(dir.join("ftp"), { login, tls, ...ftpOptions });
  const smtp = await smtpServer({ login, tls });
  const settings = (prefix, { host, port, caFile }) =>
    Object.entries({
      HOST: host,
      PORT: port,
      CA_FILE: caFile,
      TLS: 1,
      USER: login[0],
      PASSWORD: login[1],
    })
      .map(([name, value]) => `${prefix}_${name}=${value}\n`).join("");
  dir.write(
    "conf",
    `${settings("FTP", ftp)}${settings("MAIL", smtp)}
FTP_INSTALL_DIRECTORY=pub
FTP_INSTALL_DIRECTORY_SRC=src/%{name}
FTP_CLEAN_OLD_FILES=1
MAIL_FROM=packager@example.org
MAIL_TO=list@example.org
`,
  );
  dir.write("wrong-ftp", "FTP_PASSWORD=mistyped\n");
  dir.write("wrong-mail", "MAIL_PASSWORD=mistyped\n");
  const common = ["-c", "conf", "-D", `_topdir ${dir.join("top")}`, "--ftp", "--mail", "--clean"];
  return {
    dir,
    ftp,
    smtp,
    async publish(options) {
      const args = [...common, ...options, ...NAMES.map((name) => `${name}.spec`)];
      const result = await run("publish", args, { cwd: dir.path, env: { HOME: dir.path } });
      assert.doesNotMatch(result.stdout + result.stderr, /s3cret|mistyped/);
      return result;
    },
    built: () => NAMES.filter((name) => existsSync(dir.join("top/RPMS/noarch", rpm(name)))),
    published: () => files(dir.join("ftp/pub")),
    async [Symbol.asyncDispose]() {
      await ftp[Symbol.asyncDispose]();
      await smtp[Symbol.asyncDispose]();
      dir[Symbol.dispose]();
    },
  };
}

const COMPLETE = [...NAMES.map(rpm), "two-10-1.noarch.rpm"].sort();

Deno.test("publish uploads and announces three packages, one connection a task", real, async () => {
  await using it = await project();
  const { code, stderr } = await it.publish(["--build"]);
  assert.equal(code, 0, stderr);
  assert.deepEqual([it.published(), it.built()], [COMPLETE, []]);
  assert.deepEqual(files(it.dir.join("ftp/src/two")), ["two-2-1.src.rpm"]);
  assert.deepEqual([it.ftp.connections(), it.smtp.connections()], [1, 1]);
  assert.deepEqual(
    it.smtp.mails().map(({ tls, text }) => [tls, text.match(/^- .*/gm)]),
    NAMES.map((name) => [true, [`- Newest of ${name}`]]),
  );
});

Deno.test("publish loses nothing to a refused FTP or mail login", real, async () => {
  await using it = await project();
  const before = it.published();
  const ftp = await it.publish(["--build", "-c", "wrong-ftp"]);
  assert.match(ftp.stderr, /530/);
  assert.deepEqual([ftp.code, it.published(), it.built()], [1, before, NAMES]);
  assert.deepEqual([it.ftp.connections(), it.smtp.connections()], [1, 0]);
  const mail = await it.publish(["-c", "wrong-mail"]);
  assert.match(mail.stderr, /535/);
  assert.deepEqual([mail.code, it.built(), it.smtp.connections()], [1, NAMES, 1]);
  assert.equal((await it.publish([])).code, 0);
  assert.deepEqual([it.published(), it.built(), it.smtp.mails().length], [COMPLETE, [], 3]);
});

Deno.test("publish loses nothing to a dropped FTP connection", real, async () => {
  await using it = await project({ dropOnce: rpm("two") });
  assert.equal((await it.publish(["--build"])).code, 1);
  assert.deepEqual(
    it.published().filter((name) => name.endsWith(".rpm")),
    [rpm("one"), "two-1-1.noarch.rpm", "two-10-1.noarch.rpm"],
  );
  // The first fails too: its old files were to be removed over the lost connection.
  assert.deepEqual([it.built(), it.smtp.mails().length], [NAMES, 0]);
  assert.equal(it.ftp.connections(), 1);
  const bytes = it.dir.read(`top/RPMS/noarch/${rpm("two")}`);
  assert.equal((await it.publish([])).code, 0);
  assert.deepEqual([it.published(), it.built(), it.smtp.mails().length], [COMPLETE, [], 3]);
  assert.equal(it.dir.read(`ftp/pub/${rpm("two")}`), bytes);
});

Deno.test("a mail login requires TLS where MAIL_TLS is not set", real, async () => {
  using dir = tempDir({ "one.spec": spec("one") });
  await using smtp = await smtpServer({ login });
  const settings = Object.entries({
    HOST: smtp.host,
    PORT: smtp.port,
    USER: login[0],
    PASSWORD: login[1],
    FROM: "packager@example.org",
    TO: "list@example.org",
  });
  dir.write("conf", settings.map(([name, value]) => `MAIL_${name}=${value}\n`).join(""));
  const options = { cwd: dir.path, env: { HOME: dir.path } };
  const result = await run("publish", ["--build", "--mail", "-c", "conf", "one.spec"], options);
  assert.match(result.stderr, /STARTTLS/);
  assert.deepEqual([result.code, smtp.mails().length], [1, 0]);
});
