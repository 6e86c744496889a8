import { type ByteReader, expandManifests, isPackage, openSource } from "../../lib/package/mod.ts";
import type { Io } from "./io.ts";

/** How {@link eachPackage} goes through its inputs. */
export interface PackageInputOptions {
  /** Whether an input that is no package is read as a list of packages. The default is true. */
  manifests?: boolean;
  /** Hears of each input that fails, before it is reported. */
  onError?: (input: string, error: unknown) => void;
}

/** Opens each package, and each that a manifest lists, in order. It goes on past those that fail. */
export function eachPackage(
  inputs: string[],
  io: Io,
  visit: (reader: ByteReader, listed: boolean) => Promise<void>,
  { manifests = true, onError }: PackageInputOptions = {},
): Promise<void> {
  return io.each(inputs, async (input) => {
    let reader: ByteReader | undefined;
    try {
      reader = await openSource(input);
      if (!manifests || input.endsWith(".rpm") || isPackage(await reader.peek(4))) {
        await visit(reader, false);
      } else {
        const listed = await expandManifests(reader);
        await eachPackage(listed, io, (one) => visit(one, true), { manifests: false, onError });
      }
    } catch (error) {
      onError?.(input, error);
      throw error;
    } finally {
      reader?.close();
    }
  });
}
