import { toUnicode } from "../../lib/base/mod.ts";
import type { Arguments } from "./arguments.ts";
import type { Option } from "./command.ts";

/** The formats for programs to read. */
export type DataFormat = "json" | "yaml";

/** `--json` and `--yaml`. */
export const dataOptions: Option[] = [
  { long: "json", help: "Print the results as JSON" },
  { long: "yaml", help: "Print the results as YAML" },
];

/** The format asked for, if any. */
export function dataFormat(args: Arguments): DataFormat | undefined {
  return args.oneOf("json", "yaml");
}

/** A value as one JSON or YAML document. Bytes that are not UTF-8 are read as Latin-1. */
export async function formatData(value: unknown, format: DataFormat): Promise<string> {
  const json = JSON.stringify(value, (_, v) => typeof v === "string" ? toUnicode(v) : v, 2);
  if (format === "json") return json + "\n";
  const { stringify } = await import("@std/yaml");
  return stringify(JSON.parse(json));
}
