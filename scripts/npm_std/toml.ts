/** The part of `@std/toml` in use. */
import { parse as parseToml } from "smol-toml";

export function parse(text: string): Record<string, unknown> {
  return parseToml(text);
}
