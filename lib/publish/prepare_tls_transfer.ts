import { once } from "node:events";
import net from "node:net";
import tls from "node:tls";
import ftp, { type FTPContext, type FTPResponse } from "basic-ftp";

/** Asks for passive mode, and gives the port. The host is always the control connection's. */
async function enterPassiveMode(context: FTPContext): Promise<[FTPResponse, number]> {
  const reply = await context.request("EPSV").catch((error) => {
    if (!(error instanceof ftp.FTPError)) throw error;
    return context.request("PASV");
  });
  const extended = /\|\|\|(\d{1,5})\|/.exec(reply.message);
  if (extended) return [reply, Number(extended[1])];
  const classic = /(?:\d{1,3},){4}(\d{1,3}),(\d{1,3})/.exec(reply.message);
  if (classic) return [reply, Number(classic[1]) * 256 + Number(classic[2])];
  throw new Error(`The server named no port: ${reply.message}`);
}

/**
 * A transfer strategy for basic-ftp that starts TLS on the data connection once the server has
 * accepted the transfer. The library's own starts at once, and pyftpdlib hangs up on that.
 */
export async function prepareTlsTransfer(context: FTPContext): Promise<FTPResponse> {
  const [reply, port] = await enterPassiveMode(context);
  const control = context.socket as tls.TLSSocket;
  const socket = net.connect({ host: control.remoteAddress, port, timeout: context.timeout });
  socket.on("timeout", () => socket.destroy(new Error("The data connection timed out")));
  await once(socket, "connect");
  socket.setTimeout(0);
  socket.on("error", (error) => context.closeWithError(error));

  // A stand-in: the library wants a data socket now, and destroys any that is replaced.
  context.dataSocket = new net.Socket();
  const { handle } = context;
  context.handle = (command, onReply) => {
    context.handle = handle;
    let started = false;
    return context.handle(command, (answer, task) => {
      if (!started && !(answer instanceof Error) && [125, 150].includes(answer.code)) {
        started = true;
        // Many servers take only a data connection that resumes the control connection's session.
        const session = context.tlsSessionStore ?? control.getSession();
        context.dataSocket = tls.connect({ ...context.tlsOptions, socket, session })
          .on("session", (next) => context.tlsSessionStore = next);
      }
      onReply(answer, task);
    }).finally(() => socket.destroy());
  };
  return reply;
}
