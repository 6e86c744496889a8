import { dirname, join } from "@std/path";
import { decodeBytes, encodeText } from "../../lib/base/mod.ts";

/** A folder that holds the given files, and goes with its scope: `using dir = tempDir({…})`. */
export function tempDir(files: Record<string, string | Uint8Array> = {}) {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "rpmkit-test-" }));
  const dir = {
    path,
    join: (...names: string[]) => join(path, ...names),
    read: (name: string) => decodeBytes(Deno.readFileSync(join(path, name))),
    write(name: string, data: string | Uint8Array) {
      const file = join(path, name);
      Deno.mkdirSync(dirname(file), { recursive: true });
      Deno.writeFileSync(file, typeof data === "string" ? encodeText(data) : data);
      return file;
    },
    [Symbol.dispose]() {
      try {
        Deno.removeSync(path, { recursive: true });
      } catch {
        new Deno.Command("chmod", { args: ["-R", "u+rwx", path] }).outputSync();
        Deno.removeSync(path, { recursive: true });
      }
    },
  };
  for (const [name, data] of Object.entries(files)) dir.write(name, data);
  return dir;
}
