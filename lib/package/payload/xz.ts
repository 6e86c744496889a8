import { concatBytes, equalBytes } from "../../base/mod.ts";
import { createHasher } from "../digest.ts";
import type { ChunkCursor } from "./chunk_cursor.ts";

const SHA256 = 10;
/** The size of each kind of check: none, CRC32, CRC64, SHA-256. */
const CHECK_BYTES: Readonly<Record<number, number>> = { 0: 0, 1: 4, 4: 8, [SHA256]: 32 };

type Crc32 = (bytes: Uint8Array) => number;

/** What the index records of a block. */
interface BlockSizes {
  packed: number;
  unpacked: number;
}

const uint32 = (n: number): number[] => [0, 8, 16, 24].map((shift) => (n >>> shift) & 0xff);
const varint = (n: number): number[] =>
  n < 128 ? [n] : [n % 128 + 128, ...varint(Math.floor(n / 128))];

function streamStart(check: number, crc32: Crc32): Uint8Array {
  const sum = uint32(crc32(Uint8Array.of(0, check)));
  return Uint8Array.of(0xfd, 0x37, 0x7a, 0x58, 0x5a, 0, 0, check, ...sum);
}

/** The index and the footer that must follow these blocks. */
function streamEnd(check: number, blocks: BlockSizes[], crc32: Crc32): Uint8Array {
  const records = blocks.flatMap(({ packed, unpacked }) => [packed, unpacked].flatMap(varint));
  const index = [0, ...varint(blocks.length), ...records];
  while (index.length % 4) index.push(0);
  const footer = [...uint32(index.length / 4), 0, check];
  const sum = (bytes: number[]) => uint32(crc32(Uint8Array.from(bytes)));
  return Uint8Array.from([...index, ...sum(index), ...sum(footer), ...footer, 0x59, 0x5a]);
}

async function take(input: ChunkCursor, count: number): Promise<Uint8Array> {
  return concatBytes(await Array.fromAsync(input.exactly(count)));
}

/** The next block as a stream of its own, found by walking its LZMA2 chunks. Fills in `sizes`. */
async function* blockAsStream(
  input: ChunkCursor,
  check: number,
  sizes: BlockSizes,
  crc32: Crc32,
): AsyncGenerator<Uint8Array> {
  yield streamStart(check, crc32);
  const start = input.offset;
  yield* input.exactly(((await input.peek(1))[0] + 1) * 4);
  for (let head; (head = await input.peek(5))[0];) {
    const compressed = head[0] >= 0x80;
    const unpacked = ((compressed ? head[0] & 31 : 0) << 16 | head[1] << 8 | head[2]) + 1;
    const packed = (head[3] << 8 | head[4]) + 1;
    yield* input.exactly(compressed ? (head[0] >= 0xc0 ? 6 : 5) + packed : 3 + unpacked);
    sizes.unpacked += unpacked;
  }
  yield* input.exactly(1);
  sizes.packed = input.offset - start + CHECK_BYTES[check];
  yield* input.exactly((-sizes.packed & 3) + CHECK_BYTES[check]);
  yield streamEnd(check, [sizes], crc32);
}

async function* decodeBlock(
  input: ChunkCursor,
  check: number,
  crc32: Crc32,
): AsyncGenerator<Uint8Array, BlockSizes> {
  const { XzReadableStream } = (await import("xz-decompress")).default;
  const hasher = check === SHA256 ? await createHasher("sha256") : undefined;
  const sizes = { packed: 0, unpacked: 0 };
  const stream = ReadableStream.from(blockAsStream(input, hasher ? 0 : check, sizes, crc32));
  for await (const chunk of new XzReadableStream(stream)) {
    hasher?.update(chunk);
    yield chunk;
  }
  if (!hasher) return sizes;
  const stored = [...await take(input, CHECK_BYTES[SHA256])];
  const hex = stored.map((byte) => byte.toString(16).padStart(2, "0")).join("");
  if (hex !== hasher.hex()) throw new Error("a block's SHA-256 is wrong");
  return { ...sizes, packed: sizes.packed + stored.length };
}

/**
 * The library refuses the SHA-256 check, which rpm writes. So it gets one block at a time, and
 * that check and the index are verified here. It decodes one block at a time in a process: a
 * second reader waits until the first has finished its block or is closed.
 */
export async function* decodeXz(input: ChunkCursor): AsyncGenerator<Uint8Array> {
  const { crc32 } = await import("node:zlib");
  const expect = async (bytes: Uint8Array, part: string): Promise<void> => {
    if (!equalBytes(await take(input, bytes.length), bytes)) throw new Error(`a bad ${part}`);
  };
  for (let start; (start = await input.peek(8)).length > 0;) {
    if (start[0] === 0) {
      await expect(new Uint8Array(4), "padding");
      continue;
    }
    const check = start[7];
    await expect(streamStart(check, crc32), "stream header");
    if (!(check in CHECK_BYTES)) throw new Error(`unknown check ${check}`);
    const blocks: BlockSizes[] = [];
    while ((await input.peek(1))[0]) blocks.push(yield* decodeBlock(input, check, crc32));
    await expect(streamEnd(check, blocks, crc32), "index");
  }
}
