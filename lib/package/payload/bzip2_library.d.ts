/** The block decoder of unbzip2-stream, which ships no types. */
type Bits = (count: number | null) => number;

declare const library: {
  /** Reads a stream's start, and gives its block size in units of 100,000 bytes. */
  header(bits: Bits): number;
  /** Decodes a block, and gives the running checksum, or null at the stream's end. */
  decompress(
    bits: Bits,
    put: (byte: number) => void,
    work: Int32Array,
    size: number,
    crc: number,
  ): number | null;
};
export default library;
