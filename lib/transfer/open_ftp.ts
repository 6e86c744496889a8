import { PassThrough } from "node:stream";
import ftp from "basic-ftp";
import { reasonOf } from "../base/mod.ts";
import { type Source, type SourceOptions, validDate } from "./download.ts";
import { TransferError } from "./transfer_error.ts";
import { hostOf, percentDecode, portOf } from "./url.ts";

/** Tells a refusal (5xx) from trouble that may pass: a 4xx reply or a lost connection. */
function ftpError(error: unknown, password: string): unknown {
  if (error instanceof ftp.FTPError) {
    const reply = password ? error.message.replaceAll(password, "***") : error.message;
    return new TransferError(`The server answered ${reply}`, error.code < 500);
  }
  if (/^E[A-Z_]+$/.test((error as { code?: string }).code ?? "")) return error;
  return new TransferError(reasonOf(error), true);
}

/** For commands that a server need not know. */
function ignoreRefusal(error: unknown): undefined {
  if (!(error instanceof ftp.FTPError)) throw error;
}

/** Opens an `ftp:` URL in passive mode. Its path starts from the login's own folder. */
export async function openFtp(url: URL, { signal }: SourceOptions): Promise<Source> {
  const [user, password, path] = [
    url.username,
    url.password,
    url.pathname.slice(1).replace(/;type=i$/i, "") + url.search,
  ].map(percentDecode);
  if (/[\r\n\0]/.test(user + password + path)) {
    throw new TransferError("An FTP URL cannot hold a line break or a NUL");
  }
  if (!path || path.endsWith("/")) throw new TransferError("The URL names a folder, not a file");
  signal.throwIfAborted();

  // No timeout of its own: `openUrl` watches for stalls.
  const client = new ftp.Client(0, { allowSeparateTransferHost: false });
  client.ftp.encoding = "latin1";
  const data = new PassThrough().on("error", () => {});
  signal.addEventListener("abort", () => {
    client.close();
    data.destroy();
  });
  try {
    await client.connect(hostOf(url), portOf(url));
    await client.sendIgnoringError("OPTS UTF8 ON");
    await client.login(user || "anonymous", user ? password : "anonymous@");
    await client.send("TYPE I");
    const size = await client.size(path).catch(ignoreRefusal);
    const modified = validDate(await client.lastMod(path).catch(ignoreRefusal));
    const transfer = client.downloadTo(data, path);
    const started = new Promise((resolve) => data.once("pipe", resolve));
    await Promise.race([transfer, started]);
    const chunks = async function* (): AsyncGenerator<Uint8Array> {
      try {
        yield* data;
        // Only the server's last reply tells a whole file from a part.
        await transfer;
      } catch (error) {
        throw ftpError(error, password);
      }
    };
    return { chunks: chunks(), size, modified };
  } catch (error) {
    throw ftpError(error, password);
  }
}
