import type { Source, SourceOptions } from "./download.ts";
import { proxyFor } from "./proxy_for.ts";
import { TransferError } from "./transfer_error.ts";

const MAX_REDIRECTS = 20;

function redirectTarget(from: URL, location: string): URL {
  const to = URL.parse(location, from);
  if (!to) throw new TransferError("The server redirects to a malformed URL");
  if (!["http:", "https:", "ftp:"].includes(to.protocol)) {
    throw new TransferError(`The server redirects to a ${to.protocol} URL, which is not allowed`);
  }
  if (to.origin === from.origin && !to.username && !to.password) {
    to.username = from.username;
    to.password = from.password;
  }
  return to;
}

/** Opens an http, https or ftp URL, choosing the proxy anew after each redirect. */
export async function openRemote(url: URL, options: SourceOptions): Promise<Source> {
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const proxy = proxyFor(url, options.env);
    if (url.protocol === "ftp:" && !proxy) {
      return (await import("./open_ftp.ts")).openFtp(url, options);
    }
    const answer = await (await import("./open_http.ts")).openHttp(url, proxy, options);
    if ("chunks" in answer) return answer;
    url = redirectTarget(url, answer.location);
  }
  throw new TransferError(`More than ${MAX_REDIRECTS} redirects`);
}
