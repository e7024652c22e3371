import { checkLimit } from '../limits.js';
import type { Cursor } from '../text/cursor.js';

/** The numbers of a section, as text or as little-endian binary. */
export interface Numbers {
  int(): number;
  /** In format 4, a count or the number of a node or an element. */
  size(): number;
  double(): number;
}

export function numbersOf(cursor: Cursor, isBinary: boolean): Numbers {
  const text = (): number => cursor.number();
  if (!isBinary) return { int: text, size: text, double: text };
  const bytes = (count: number): Buffer => cursor.file.read((cursor.position += count) - count, count);
  return {
    int: () => bytes(4).readInt32LE(),
    size: () => Number(bytes(8).readBigUInt64LE()),
    double: () => bytes(8).readDoubleLE(),
  };
}

/** It grows as it is read, so a damaged count runs into the file's end before it takes memory. */
export function listOf<Entry>(count: number, read: () => Entry): Entry[] {
  checkLimit('nodes', count);
  const list: Entry[] = [];
  while (list.length < count) list.push(read());
  return list;
}
