// How much an input may hold. Each limit lies beyond what the solvers, or the memory of Node, could take.
import { InputError } from '../base/errors.js';

interface Limit {
  most: number;
  what: string;
  hint: string;
}

export const MAX_DOCUMENT_BYTES = 64 * 2 ** 20;
export const MAX_SAMPLE_BYTES = 256 * 2 ** 20;
/** Of a file that becomes one string, which in Node ends at 512 MiB. */
export const MAX_TEXT_BYTES = 500e6;
/** An archive unpacks to at most `bytes`, or `ratio` times its size if that is more, and archives nest `depth` deep. */
export const UNPACKING = { bytes: 2 ** 30, ratio: 500, depth: 3 };

export const LIMITS = {
  depth: { most: 100, what: 'levels of nesting', hint: 'Check its brackets, and that no part holds itself' },
  values: { most: 200_000_000, what: 'values', hint: 'Give a part of it, or a coarser grid' },
  gridLines: { most: 10_000_000, what: 'rows or columns', hint: 'Check its sizes, or give a part of it' },
  yamlWords: { most: 3_000_000, what: 'words and signs of YAML', hint: 'Save it as JSON, in a file named *.json' },
  aliases: { most: 100_000, what: 'aliases', hint: 'Write their values out' },
  aliasUses: { most: 10_000, what: 'uses of one anchor', hint: 'Write its value out' },
  shapes: { most: 10_000, what: 'shapes', hint: 'Take a smaller cell' },
  vertices: { most: 500_000, what: 'vertices', hint: 'Simplify the polygons' },
  copies: { most: 1_000_000, what: 'periodic copies of shapes', hint: 'Shapes take the same unit as "size"' },
  stlTriangles: { most: 10_000_000, what: 'triangles', hint: 'Simplify it in a mesh editor' },
  cellTriangles: { most: 20_000_000, what: 'triangles in all', hint: 'Simplify the surfaces in a mesh editor' },
  includes: { most: 10_000, what: 'included files', hint: 'Join them' },
  deckRecords: { most: 1_000_000, what: 'keywords or records', hint: 'Export the final arrays' },
  slices: { most: 1_000_000, what: 'slices', hint: 'Keep a part of them' },
  members: { most: 1_000_000, what: 'files', hint: 'Pack only the image' },
  nodes: { most: 10_000_000, what: 'nodes', hint: 'Mesh it more coarsely' },
  elements: { most: 5_000_000, what: 'elements', hint: 'Mesh it more coarsely' },
  beds: { most: 200, what: 'beds', hint: 'Give their K on a grid instead' },
  boxes: { most: 100, what: 'boxes', hint: 'Give a mesh instead' },
  pieces: { most: 10_000, what: 'pieces', hint: 'Join neighbours, and give their data as one formula' },
  blocks: {
    most: 4_000_000,
    what: 'blocks between the ends of boxes and pieces',
    hint: 'Give fewer, or line their ends up',
  },
  constants: { most: 100_000, what: 'constants', hint: 'Leave out those that no formula uses' },
  points: {
    most: 10_000_000,
    what: 'points in probes and profiles',
    hint: 'Give fewer, and take the field from --out',
  },
  sampleLines: { most: 10_000_000, what: 'lines', hint: 'Give a random part of them' },
} satisfies Record<string, Limit>;

export type LimitName = keyof typeof LIMITS;

export function limitText(name: LimitName): string {
  const { most, what, hint } = LIMITS[name];
  return `it has more than ${most.toLocaleString('en')} ${what}, which is the limit. ${hint}`;
}

/** `place` names the file and the key, unless a caller will. */
export function limitError(name: LimitName, place?: string): InputError {
  return new InputError(`${place ? `${place}: ` : ''}${limitText(name)}.`);
}

export function checkLimit(name: LimitName, count: number, place?: string): void {
  if (count > LIMITS[name].most) throw limitError(name, place);
}

/** Counts a document's values, a shared part as often as it is used. One that holds itself is nested too deeply. */
export function checkedSize(document: unknown, place?: string): number {
  let size = 0;
  function walk(value: unknown, depth: number): void {
    if (typeof value !== 'object' || value === null) return;
    const parts: ArrayLike<unknown> = Array.isArray(value)
      ? value
      : ArrayBuffer.isView(value)
        ? []
        : Object.values(value);
    checkLimit('depth', depth, place);
    checkLimit('values', (size += parts.length), place);
    for (let k = 0; k < parts.length; k++) walk(parts[k], depth + 1);
  }
  walk(document, 1);
  return size;
}
