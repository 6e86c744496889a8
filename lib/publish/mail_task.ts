import { basename } from "@std/path";
import { RpmkitError, toUnicode } from "../base/mod.ts";
import { compileQueryFormat, Tag } from "../header/mod.ts";
import { Connections, serverSettings } from "./connections.ts";
import type { Job } from "./job.ts";
import type { openMailer } from "./mailer.ts";
import { oneLine } from "./spec_values.ts";

const SUBJECT = "%{name}-%{version}-%{release} is available";
const ENTRY = "* %{changelogtime:day} %{changelogname}\n%{changelogtext}";

/** The summary, the files and the newest changelog entry. */
function announcement({ spec, outcome, files }: Job): string {
  const { header } = spec.packages[0];
  const log = [header, spec.source].find((it) => it.has(Tag.CHANGELOGTIME));
  const parts = [
    `${outcome.package}: ${header.string(Tag.SUMMARY)}`,
    header.string(Tag.URL),
    files.map(({ path }) => `  ${basename(path)}`).join("\n"),
    log && compileQueryFormat(ENTRY)(log),
  ];
  return toUnicode(parts.filter(Boolean).join("\n\n") + "\n");
}

/** One address, to which a spec's text cannot add another. */
function address({ values }: Job, template: string): string {
  const text = values.text(template);
  if (text === template || /^[^\p{Cc},;:@]*@[^\p{Cc},;:@]*$/u.test(text)) return toUnicode(text);
  throw new RpmkitError(`${template} is ${JSON.stringify(text)}, which is not one mail address`);
}

/** Sends one announcement for each spec. */
export async function mailTask(jobs: Job[]): Promise<void> {
  const connections = new Connections<Awaited<ReturnType<typeof openMailer>>>();
  for (const job of jobs) {
    await job.attempt("mail", async () => {
      const { config } = job.options;
      const server = serverSettings(job, "MAIL");
      const message = {
        from: address(job, config.text("MAIL_FROM")!),
        to: config.list("MAIL_TO").map((item) => address(job, item)),
        subject: oneLine(toUnicode(job.values.text(config.text("MAIL_SUBJECT") ?? SUBJECT))),
        text: announcement(job),
      };
      const open = async () => (await import("./mailer.ts")).openMailer(server);
      await job.step(`mail "${message.subject}" to ${message.to.join(", ")}`, async () => {
        await (await connections.get(JSON.stringify(server), open)).send(message);
      });
    });
  }
  await connections.close();
}
