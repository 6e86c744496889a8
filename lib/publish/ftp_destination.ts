import { TransferError } from "../transfer/mod.ts";
import type { Destination } from "./destination.ts";
import {
  requireOneLine,
  SERVER_TIMEOUT_MS,
  serverError,
  type ServerOptions,
  tlsOptions,
} from "./server_options.ts";

/** With `tls`, the connection is upgraded by `AUTH TLS` before the login. */
export interface FtpOptions extends ServerOptions {
  user: string;
  password: string;
  tls?: boolean;
}

/** Logs in to an FTP server, in passive mode. A relative folder starts from the login's own. */
export async function ftpDestination(options: FtpOptions): Promise<Destination> {
  const { host, port, user, password, tls } = options;
  if (!host) throw new TransferError("No FTP server is named");
  requireOneLine("An FTP login", user, password);
  const secureOptions = tls ? tlsOptions(options) : undefined;
  const { default: ftp } = await import("basic-ftp");
  const client = new ftp.Client(SERVER_TIMEOUT_MS, { allowSeparateTransferHost: false });
  if (tls) client.prepareTransfer = (await import("./prepare_tls_transfer.ts")).prepareTlsTransfer;

  const attempt = async <T>(action: () => Promise<T>): Promise<T> => {
    try {
      return await action();
    } catch (error) {
      const refusal = error instanceof ftp.FTPError &&
        new Error(`The server answered ${error.message}`);
      throw serverError(refusal || error, "ftp", options);
    }
  };
  const ignoreRefusal = (error: unknown): undefined => {
    if (!(error instanceof ftp.FTPError)) throw error;
  };

  const home = await attempt(async () => {
    await client.access({ host, port, user, password, secure: tls, secureOptions });
    // The library asks for this too, but goes on if it is refused.
    if (tls) await client.send("PROT P");
    return await client.pwd();
  }).catch((error) => {
    client.close();
    throw error;
  });

  /** Absolute, so that no server takes it for an option and no earlier CWD changes it. */
  const pathOf = (folder: string, ...names: string[]): string => {
    requireOneLine("An FTP path", folder, ...names);
    if (names.some((name) => /^\.{0,2}$|\//.test(name))) {
      throw new TransferError(`Not a file name: ${names.join()}`);
    }
    const parts = [folder.startsWith("/") ? "" : home, folder, ...names].join("/").split("/");
    return `/${parts.filter((part) => part && part !== ".").join("/")}`;
  };

  return {
    async upload(localPath, folder, name) {
      const target = pathOf(folder, name);
      // Always the same name, so that a rerun overwrites what a dropped upload left.
      const partial = pathOf(folder, `.${name}.part`);
      const { size } = await Deno.stat(localPath);
      await attempt(async () => {
        const exists = await client.cd(pathOf(folder)).catch(ignoreRefusal);
        if (!exists) await client.ensureDir(pathOf(folder));
        try {
          await client.uploadFrom(localPath, partial);
          // A server cannot tell a cut data connection from the end of the file.
          const stored = await client.size(partial).catch(ignoreRefusal) ?? size;
          if (stored !== size) throw new Error(`The server stored ${stored} of ${size} bytes`);
          await client.rename(partial, target);
        } catch (error) {
          if (!client.closed) await client.remove(partial).catch(() => {});
          throw error;
        }
      });
    },
    list: (folder) =>
      attempt(async () => {
        // Some servers read the argument of LIST as a pattern.
        await client.cd(pathOf(folder));
        return (await client.list()).map(({ name }) => name);
      }),
    remove: (folder, name) => attempt(async () => void await client.remove(pathOf(folder, name))),
    async close() {
      if (!client.closed) await client.send("QUIT").catch(() => {});
      client.close();
    },
  };
}
