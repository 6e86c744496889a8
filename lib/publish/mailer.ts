import { toUnicode } from "../base/mod.ts";
import { TransferError } from "../transfer/mod.ts";
import {
  requireOneLine,
  SERVER_TIMEOUT_MS,
  serverError,
  type ServerOptions,
  tlsOptions,
} from "./server_options.ts";

/** A plain text message. An address may have a name: `Packager <packager@example.org>`. */
export interface Mail {
  from: string;
  to: string[];
  subject: string;
  text: string;
}

/** Sends one message at a time over one connection, and never reconnects. */
export interface Mailer {
  /** Fails if any recipient is refused, even though the others got the message. */
  send(mail: Mail): Promise<void>;
  close(): Promise<void>;
}

/** Where TLS starts at once. On any other port, it starts with STARTTLS. */
const SMTPS_PORT = 465;

/** Connects to an SMTP server. Unless `tls` is given, TLS is required where there is a login. */
export async function openMailer(options: ServerOptions): Promise<Mailer> {
  const { host, user, password = "" } = options;
  if (!host) throw new TransferError("No mail server is named");
  const tls = options.tls ?? (Boolean(user) || options.port === SMTPS_PORT);
  const port = options.port ?? (tls ? 587 : 25);
  const { default: SmtpConnection } = await import("nodemailer/lib/smtp-connection");
  const { default: MailComposer } = await import("nodemailer/lib/mail-composer");
  const connection = new SmtpConnection({
    host,
    port,
    secure: tls && port === SMTPS_PORT,
    requireTLS: tls,
    ignoreTLS: !tls,
    tls: tls ? tlsOptions(options) : undefined,
    // Or a machine with loopback alone cannot resolve its own name.
    allowInternalNetworkInterfaces: true,
    connectionTimeout: SERVER_TIMEOUT_MS,
    greetingTimeout: SERVER_TIMEOUT_MS,
    socketTimeout: SERVER_TIMEOUT_MS,
  });

  // The library reports a lost connection by an event, and may never call back.
  let lost: Error | undefined;
  let abort: ((error: Error) => void) | undefined;
  const lose = (error: Error): void => {
    lost ??= error;
    abort?.(lost);
  };
  connection.on("error", lose);
  connection.on("end", () => lose(new Error("The server closed the connection")));
  const call = <T>(start: (done: (error?: Error | null, value?: T) => void) => void) =>
    new Promise<T | undefined>((resolve, reject) => {
      if (lost) return reject(lost);
      abort = reject;
      start((error, value) => error ? reject(error) : resolve(value));
    }).catch((error) => {
      throw serverError(error, "smtp", options);
    });

  try {
    await call((done) => connection.connect(done));
    if (user) await call((done) => connection.login({ user, pass: password }, done));
  } catch (error) {
    connection.close();
    throw error;
  }

  return {
    async send({ from, to, subject, text }) {
      requireOneLine("A mail address", from, ...to);
      // The library takes a bare word for a name, and sends it nothing.
      const bare = [from, ...to].find((address) => !address.includes("@"));
      if (bare !== undefined) throw new TransferError(`Not a mail address: ${bare}`);
      const message = new MailComposer({
        from: toUnicode(from),
        to: to.map(toUnicode),
        subject: toUnicode(subject).replace(/[\p{Cc}\u2028\u2029]+/gu, " "),
        text: toUnicode(text),
      }).compile();
      const envelope = message.getEnvelope();
      const bytes = await message.build();
      const sent = await call<{ rejected: string[] }>((done) =>
        connection.send(envelope, bytes, done)
      ).catch(async (error) => {
        // Ends the refused transaction, so that the next message can go.
        await call((done) => connection.reset(done)).catch(() => {});
        throw error;
      });
      if (sent?.rejected.length) {
        const reason = `The server refused ${sent.rejected.join(", ")}; the others got the mail`;
        throw serverError(new Error(reason), "smtp", options);
      }
    },
    async close() {
      // Settles when the connection ends.
      await call(() => connection.quit()).catch(() => {});
      connection.close();
    },
  };
}
