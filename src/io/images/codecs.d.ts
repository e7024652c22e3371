// What is used of two packages that have no types of their own.

declare module 'lz4js' {
  const lz4: {
    decompressBlock(packed: Uint8Array, target: Uint8Array, start: number, length: number, targetStart: number): number;
  };
  export default lz4;
}

declare module 'seek-bzip' {
  const bzip: { decode(packed: Uint8Array, output: { writeByte(byte: number): void }, multistream: boolean): void };
  export default bzip;
}
