/** Something that holds a secret key. */
export interface Signer {
  /** One binary OpenPGP signature packet for the data, as a binary document. */
  sign(data: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<Uint8Array>;
}
