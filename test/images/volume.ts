// A volume is { shape: [x, y, z?], at(x, y, z, channel) }, with y counted from the top row.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';

/** With x fastest. */
export function valuesOf({ shape: [width, height, depth = 1], at }) {
  return Array.from({ length: width * height * depth }, (_, i) =>
    at(i % width, Math.floor(i / width) % height, Math.floor(i / (width * height))),
  );
}

export const sliceOf = ({ shape, at }, z) => ({ shape: shape.slice(0, 2), at: (x, y) => at(x, y, z) });

export function bytesOf(values, type = 'uint8', bigEndian = false) {
  const size = Number(type.match(/\d+/)) / 8;
  const isBig = type.endsWith('int64');
  const view = new DataView(new ArrayBuffer(size * values.length));
  const set = view[`set${isBig ? 'Big' : ''}${type[0].toUpperCase()}${type.slice(1)}`].bind(view);
  values.forEach((value, i) => set(size * i, isBig ? BigInt(value) : value, !bigEndian));
  return Buffer.from(view.buffer);
}

export function packBits(values, bits) {
  const digits = values.map((value) => value.toString(2).padStart(bits, '0')).join('');
  return Buffer.from(digits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, '0'), 2)));
}

export const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

/** Gives a function that writes a file in a folder which lasts as long as the test file runs. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'interstice-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, contents?) => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    if (contents !== undefined) writeFileSync(path, contents);
    return path;
  };
}
