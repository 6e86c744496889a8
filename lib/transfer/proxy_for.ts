import { BlockList, isIP } from "node:net";
import type { TransferOptions } from "./download.ts";
import { TransferError } from "./transfer_error.ts";
import { hostOf, portOf } from "./url.ts";

function inNetwork(host: string, network: string): boolean {
  const [address, bits] = network.split("/");
  const version = isIP(host);
  if (isIP(address) !== version) return false;
  const width = version === 4 ? 32 : 128;
  if (bits !== undefined && !(/^\d+$/.test(bits) && Number(bits) <= width)) return false;
  const family = version === 4 ? "ipv4" : "ipv6";
  const list = new BlockList();
  list.addSubnet(address, Number(bits ?? width), family);
  return list.check(host, family);
}

/** Whether one entry of `no_proxy` covers a URL. */
function exempts(entry: string, url: URL): boolean {
  if (entry === "*") return true;
  const [, name = entry, port] = /^\[(.*)\](?::(\d+))?$/.exec(entry) ??
    /^([^:]*):(\d+)$/.exec(entry) ?? [];
  if (port && Number(port) !== portOf(url)) return false;
  const host = hostOf(url).replace(/\.$/, "");
  if (isIP(host)) return inNetwork(host, name);
  return `.${host}`.endsWith(`.${name.toLowerCase().replace(/^\*?\.|\.$/g, "")}`);
}

/** The proxy that the environment names for a URL, if any. */
export function proxyFor(url: URL, env: TransferOptions["env"]): URL | undefined {
  const nameSet = (...names: string[]) =>
    names.flatMap((name) => [name, name.toUpperCase()]).find((name) => env[name]);
  const variable = nameSet(`${url.protocol.slice(0, -1)}_proxy`, "all_proxy");
  if (!variable) return undefined;
  const exceptions = env[nameSet("no_proxy") ?? "no_proxy"]?.match(/[^\s,]+/g) ?? [];
  if (exceptions.some((entry) => exempts(entry, url))) return undefined;

  const value = env[variable]!;
  const proxy = URL.parse(value.includes("://") ? value : `http://${value}`);
  if (!proxy) throw new TransferError(`$${variable} is not a URL`);
  if (proxy.protocol !== "http:" && proxy.protocol !== "https:") {
    throw new TransferError(`$${variable} must name an http or https proxy`);
  }
  return proxy;
}
