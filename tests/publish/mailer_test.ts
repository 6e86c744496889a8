import assert from "node:assert/strict";
import { openMailer } from "../../lib/publish/mailer.ts";
import { needs } from "../support/mod.ts";
import { smtpServer } from "../support/publish_servers.ts";
import { certificate } from "../support/servers.ts";

const real = needs("python:aiosmtpd", "openssl");
const login = ["packager", "s3cret word"];
const mail = {
  from: "Packager <packager@example.org>",
  to: ["list@example.org"],
  subject: "café 1.0",
  text: "- Fix é\n.\n.dot",
};
const connect = ({ host, port, caFile }, more = {}) => openMailer({ host, port, caFile, ...more });
const account = { user: login[0], password: login[1] };

Deno.test("mail goes over one connection, with TLS where there is a login", real, async () => {
  await using server = await smtpServer({ login, tls: await certificate() });
  const mailer = await connect(server, account);
  for (let i = 0; i < 3; i++) await mailer.send(mail);
  await mailer.close();
  assert.deepEqual(
    server.mails().map((
      { from, to, tls, headers, text },
    ) => [from, to, tls, headers.subject, text]),
    Array(3).fill(["packager@example.org", mail.to, true, mail.subject, mail.text]),
  );
  assert.equal(server.connections(), 1);
});

Deno.test("a mail login needs verified TLS and the right password", real, async () => {
  await using plain = await smtpServer({ login });
  await using secure = await smtpServer({ login, tls: await certificate() });
  await assert.rejects(connect(plain, account), /STARTTLS/);
  await assert.rejects(connect(secure, { ...account, caFile: undefined }), /certificate|issuer/i);
  await assert.rejects(connect(secure, { ...account, host: "localhost" }), /certificate|altnames/i);
  assert.deepEqual([plain.events("login"), secure.events("login")], [[], []]);
  await assert.rejects(connect(secure, { ...account, password: "wrong" }), /535/);
});

Deno.test("a line break makes no mail header", real, async () => {
  await using server = await smtpServer();
  const mailer = await connect(server);
  const text = "a@example.org\r\nBcc: other@example.org";
  await assert.rejects(mailer.send({ ...mail, from: text }), /line break/);
  await assert.rejects(mailer.send({ ...mail, to: [text] }), /line break/);
  await mailer.send({ ...mail, subject: text });
  await mailer.close();
  assert.deepEqual(
    server.mails().map(({ to, headers }) => [to, headers.subject, headers.bcc]),
    [[mail.to, "a@example.org Bcc: other@example.org", undefined]],
  );
});

Deno.test("a refused recipient fails that mail alone", real, async () => {
  await using server = await smtpServer({ refuse: ["gone@example.org"] });
  const mailer = await connect(server);
  await assert.rejects(mailer.send({ ...mail, to: ["gone@example.org"] }), /550/);
  await assert.rejects(mailer.send({ ...mail, to: ["gone@example.org", ...mail.to] }), /gone@/);
  await assert.rejects(mailer.send({ ...mail, to: [...mail.to, "list"] }), /Not a mail address/);
  await mailer.send(mail);
  await mailer.close();
  assert.deepEqual([server.mails().length, server.connections()], [2, 1]);
});

Deno.test("a dropped mail connection fails the rest, and is not reopened", real, async () => {
  await using server = await smtpServer({ dropOnce: true });
  const mailer = await connect(server);
  await assert.rejects(mailer.send(mail), /closed/);
  await assert.rejects(mailer.send(mail), /closed/);
  await mailer.close();
  assert.deepEqual([server.mails(), server.connections()], [[], 1]);
});
