import { isUrl, openUrl, redactUrl } from "../transfer/mod.ts";
import { ByteReader } from "./byte_reader.ts";

/** Opens a path, a URL, or `-` for standard input. `env` has the proxy variables. */
export async function openSource(
  source: string,
  { env }: { env?: Record<string, string> } = {},
): Promise<ByteReader> {
  if (source === "-") return ByteReader.fromFile(Deno.stdin, "<stdin>");
  if (!isUrl(source)) return ByteReader.fromPath(source);
  const { body } = await openUrl(source, { env: env ?? Deno.env.toObject() });
  return ByteReader.fromStream(body, redactUrl(source));
}
