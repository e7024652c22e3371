// The nodes and elements of Gmsh's MSH formats 2.2 and 4.1.
import { InputError } from '../../base/errors.js';
import { checkLimit, LIMITS } from '../limits.js';
import type { Cursor } from '../text/cursor.js';
import { heapLimit } from '../../base/heap.js';

/** The numbers of a section, as text or as little-endian binary. */
interface Numbers {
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
function listOf<Entry>(count: number, read: () => Entry): Entry[] {
  checkLimit('nodes', count);
  const list: Entry[] = [];
  while (list.length < count) list.push(read());
  return list;
}

export interface GmshElement {
  dimension: number;
  nodes: number[];
  /** The numbers of its physical groups. */
  groups: number[];
  /** Its nodes are then those of the triangles that make it up. */
  isPolygon?: boolean;
}

export interface GmshContent {
  /** The names of the physical groups, by "dimension number". */
  names: Map<string, string>;
  groupsOfEntities: Map<string, number[]>;
  nodes: Map<number, number[]>;
  elements: GmshElement[];
}

/** By Gmsh's type number: the dimension and the count of nodes. */
const ELEMENT_TYPES = new Map([
  [15, [0, 1]],
  [1, [1, 2]],
  [8, [1, 3]],
  [2, [2, 3]],
  [9, [2, 6]],
  [3, [2, 4]],
]);

/** The type that the text of format 2.2 has for polygons. A count comes before their nodes. */
const POLYGON = 34;

/** The bytes that an element and its part of the nodes take while they are read, at least. */
const ELEMENT_BYTES = 800;

function checkElements(count: number): void {
  checkLimit('elements', count);
  if (count * ELEMENT_BYTES > heapLimit())
    throw new InputError(`its ${count} elements do not fit in Node's heap. ${LIMITS.elements.mend}.`);
}

function readPolygon(groups: number[], int: () => number): GmshElement {
  const count = int();
  if (count > 0 && count % 3 === 0) return { dimension: 2, nodes: listOf(count, int), groups, isPolygon: true };
  throw new InputError(`a polygon has ${count} nodes. List three for each of the triangles that make it up.`);
}

function readElement(type: number, groups: number[], readNode: () => number): GmshElement {
  const [dimension, count] = ELEMENT_TYPES.get(type) ?? [];
  if (count) return { dimension, nodes: listOf(count, readNode), groups };
  throw new InputError(
    `it has elements of Gmsh's type ${type}. Give a 2D mesh of triangles of order 1 or 2, or of plain quadrangles.`,
  );
}

/** A parametric node also gives its entity's dimension and number, and its place on that curve or surface. */
export function readNodes2(content: GmshContent, count: number, { int, double }: Numbers, isParametric = false): void {
  checkLimit('nodes', content.nodes.size + count);
  for (let node = 0; node < count; node++) {
    content.nodes.set(int(), listOf(3, double));
    if (!isParametric) continue;
    const [dimension] = listOf(2, int);
    if (dimension < 3) listOf(dimension, double);
  }
}

/** A binary file lists the elements in runs of one type. */
export function readElements2(content: GmshContent, count: number, { int }: Numbers, isBinary: boolean): void {
  const total = content.elements.length + count;
  checkElements(total);
  const add = (type: number, tagCount: number): void => {
    const groups = listOf(tagCount, int).slice(0, 1).filter(Boolean).map(Math.abs);
    content.elements.push(type === POLYGON && !isBinary ? readPolygon(groups, int) : readElement(type, groups, int));
  };
  while (content.elements.length < total) {
    const [first, second, tagCount] = listOf(3, int);
    if (!isBinary) add(second, tagCount);
    for (let k = 0; isBinary && k < second; k++) {
      int();
      add(first, tagCount);
    }
  }
}

export function readEntities4(content: GmshContent, { int, size, double }: Numbers): void {
  listOf(4, size).forEach((count, dimension) => {
    for (let k = 0; k < count; k++) {
      const entity = int();
      listOf(dimension === 0 ? 3 : 6, double);
      content.groupsOfEntities.set(`${dimension} ${entity}`, listOf(size(), int).map(Math.abs));
      if (dimension > 0) listOf(size(), int);
    }
  });
}

export function readNodes4(content: GmshContent, { int, size, double }: Numbers): void {
  const [blocks, count] = listOf(4, size);
  checkLimit('nodes', content.nodes.size + count);
  for (let block = 0; block < blocks; block++) {
    const [dimension, , isParametric] = listOf(3, int);
    const coordinates = 3 + (isParametric ? dimension : 0);
    for (const node of listOf(size(), size)) content.nodes.set(node, listOf(coordinates, double).slice(0, 3));
  }
}

export function readElements4(content: GmshContent, { int, size }: Numbers): void {
  const [blocks, count] = listOf(4, size);
  checkElements(content.elements.length + count);
  for (let block = 0; block < blocks; block++) {
    const [dimension, entity, type] = listOf(3, int);
    const groups = content.groupsOfEntities.get(`${dimension} ${entity}`) ?? [];
    for (let left = size(); left > 0; left--) {
      size();
      content.elements.push(readElement(type, groups, size));
    }
  }
}
