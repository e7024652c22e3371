// The nodes and elements of Gmsh's MSH formats 2.2 and 4.1.
import { InputError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import { damaged } from '../disk/bytes.js';
import type { Cursor } from '../text/cursor.js';
import { checkLimit, LIMITS } from '../limits.js';
import { heapLimit } from '../../base/heap.js';

/** The numbers of a section, as text or as little-endian binary. */
interface Numbers {
  int(): number;
  /** In format 4, a count or the number of a node or an element. */
  size(): number;
  double(): number;
}

function numbersOf(cursor: Cursor, isBinary: boolean): Numbers {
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

interface GmshElement {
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
  /** The points, lines and surface elements. */
  elements: GmshElement[];
  /** Tetrahedra are many, so their nodes stand in one list, `perCell` for each. */
  tetrahedra: { perCell: number; nodes: number[]; groups: number[][] };
}

/** By Gmsh's type number: the dimension and the count of nodes. */
const ELEMENT_TYPES = new Map([
  [15, [0, 1]],
  [1, [1, 2]],
  [8, [1, 3]],
  [2, [2, 3]],
  [9, [2, 6]],
  [3, [2, 4]],
  [4, [3, 4]],
  [11, [3, 10]],
]);

/** The numbers of some types that are not taken. */
const OTHER_TYPES = {
  hexahedra: [5, 12, 17],
  prisms: [6, 13, 18],
  pyramids: [7, 14, 19],
  'curved quadrangles': [10, 16],
  'elements of order 3 or more': [20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31],
};

/** The type that the text of format 2.2 has for polygons. A count comes before their nodes. */
const POLYGON = 34;

/** The bytes that an element and its part of the nodes take while they are read, at least. */
const ELEMENT_BYTES = 800;

function checkElements(count: number): void {
  checkLimit('elements', count);
  if (count * ELEMENT_BYTES > heapLimit())
    throw new InputError(`its ${count} elements do not fit in Node's heap. ${LIMITS.elements.hint}.`);
}

function readPolygon(groups: number[], int: () => number): GmshElement {
  const count = int();
  if (count > 0 && count % 3 === 0) return { dimension: 2, nodes: listOf(count, int), groups, isPolygon: true };
  throw new InputError(`a polygon has ${count} nodes. List three for each of the triangles that make it up.`);
}

const elementCount = ({ elements, tetrahedra }: GmshContent): number => elements.length + tetrahedra.groups.length;

function typeError(type: number): InputError {
  const [name = 'elements'] = Object.entries(OTHER_TYPES).find(([, types]) => types.includes(type)) ?? [];
  return new InputError(
    `it has ${name} (Gmsh's type ${type}). Give tetrahedra or triangles of order 1 or 2, or in 2D plain quadrangles. ` +
      'In 3D, mesh it without Recombine.',
  );
}

function readElement(content: GmshContent, type: number, groups: number[], readNode: () => number): void {
  const { elements, tetrahedra } = content;
  const [dimension, count] = ELEMENT_TYPES.get(type) ?? [];
  if (!count) throw typeError(type);
  if (dimension < 3) {
    elements.push({ dimension, nodes: listOf(count, readNode), groups });
    return;
  }
  tetrahedra.perCell ||= count;
  if (count !== tetrahedra.perCell) throw new InputError('it has tetrahedra of both orders. Mesh it in one order.');
  for (let node = 0; node < count; node++) tetrahedra.nodes.push(readNode());
  tetrahedra.groups.push(groups);
}

/** A parametric node also gives its entity's dimension and number, and its place on that curve or surface. */
function readNodes2(content: GmshContent, count: number, { int, double }: Numbers, isParametric = false): void {
  checkLimit('nodes', content.nodes.size + count);
  for (let node = 0; node < count; node++) {
    content.nodes.set(int(), listOf(3, double));
    if (!isParametric) continue;
    const [dimension] = listOf(2, int);
    if (dimension < 3) listOf(dimension, double);
  }
}

/** A binary file lists the elements in runs of one type. */
function readElements2(content: GmshContent, count: number, { int }: Numbers, isBinary: boolean): void {
  const total = elementCount(content) + count;
  checkElements(total);
  const lists = new Map<number, number[]>();
  const add = (type: number, tagCount: number): void => {
    const [group = 0] = listOf(tagCount, int);
    const groups = memo(lists, group, () => (group === 0 ? [] : [Math.abs(group)]));
    if (type === POLYGON && !isBinary) content.elements.push(readPolygon(groups, int));
    else readElement(content, type, groups, int);
  };
  while (elementCount(content) < total) {
    const [first, second, tagCount] = listOf(3, int);
    if (!isBinary) add(second, tagCount);
    for (let k = 0; isBinary && k < second; k++) {
      int();
      add(first, tagCount);
    }
  }
}

function readEntities4(content: GmshContent, { int, size, double }: Numbers): void {
  listOf(4, size).forEach((count, dimension) => {
    for (let k = 0; k < count; k++) {
      const entity = int();
      listOf(dimension === 0 ? 3 : 6, double);
      content.groupsOfEntities.set(`${dimension} ${entity}`, listOf(size(), int).map(Math.abs));
      if (dimension > 0) listOf(size(), int);
    }
  });
}

function readNodes4(content: GmshContent, { int, size, double }: Numbers): void {
  const [blocks, count] = listOf(4, size);
  checkLimit('nodes', content.nodes.size + count);
  for (let block = 0; block < blocks; block++) {
    const [dimension, , isParametric] = listOf(3, int);
    const coordinates = 3 + (isParametric ? dimension : 0);
    for (const node of listOf(size(), size)) content.nodes.set(node, listOf(coordinates, double).slice(0, 3));
  }
}

function readElements4(content: GmshContent, { int, size }: Numbers): void {
  const [blocks, count] = listOf(4, size);
  checkElements(elementCount(content) + count);
  for (let block = 0; block < blocks; block++) {
    const [dimension, entity, type] = listOf(3, int);
    const groups = content.groupsOfEntities.get(`${dimension} ${entity}`) ?? [];
    for (let left = size(); left > 0; left--) {
      size();
      readElement(content, type, groups, size);
    }
  }
}

function nextLine(cursor: Cursor): string {
  cursor.skipSpace();
  return cursor.line();
}

function readHeading(cursor: Cursor): { isVersion4: boolean; isBinary: boolean } {
  if (nextLine(cursor) !== '$MeshFormat')
    throw new InputError('this is no Gmsh mesh: it does not begin with $MeshFormat.');
  const [version, kind, sizeBytes] = nextLine(cursor).split(/\s+/);
  if (!/^(2(\.\d)?|4\.1)$/.test(version))
    throw new InputError(
      `version ${version.slice(0, 10)} of the format cannot be read. Save it as version 4.1 or 2.2.`,
    );
  const isBinary = kind === '1';
  if (isBinary && (sizeBytes !== '8' || numbersOf(cursor, true).int() !== 1))
    throw new InputError('its binary numbers are not 64-bit little-endian. Save it as ASCII.');
  return { isVersion4: version === '4.1', isBinary };
}

function readNames(content: GmshContent, cursor: Cursor): void {
  for (let left = cursor.number(); left > 0; left--) {
    const group = `${cursor.number()} ${cursor.number()}`;
    content.names.set(group, cursor.line().replace(/^"|"$/g, ''));
  }
}

/** Passes over a section that does not change the mesh, such as comments or values for plots. */
function passSection(cursor: Cursor, section: string): void {
  const end = `$End${section.slice(1)}`;
  while (!cursor.atEnd && cursor.file.peek(cursor.position, end.length) !== end) {
    cursor.position++;
    cursor.skipTo(end.charCodeAt(0));
  }
}

export function readContent(cursor: Cursor): GmshContent {
  const { isVersion4, isBinary } = readHeading(cursor);
  const numbers = numbersOf(cursor, isBinary);
  const content: GmshContent = {
    names: new Map(),
    groupsOfEntities: new Map(),
    nodes: new Map(),
    elements: [],
    tetrahedra: { perCell: 0, nodes: [], groups: [] },
  };
  const count = (): number => Number(nextLine(cursor));
  const readers = new Map<string, () => void>([
    ['$PhysicalNames', () => readNames(content, cursor)],
    ['$ParametricNodes', () => readNodes2(content, count(), numbers, true)],
    ['$Nodes', () => (isVersion4 ? readNodes4(content, numbers) : readNodes2(content, count(), numbers))],
    [
      '$Elements',
      () => (isVersion4 ? readElements4(content, numbers) : readElements2(content, count(), numbers, isBinary)),
    ],
  ]);
  // Format 2.2 may list its entities too, in another layout. There each element names its own group.
  if (isVersion4) readers.set('$Entities', () => readEntities4(content, numbers));
  while (!cursor.atEnd) {
    const section = nextLine(cursor);
    if (section === '$PartitionedEntities') throw new InputError('it is partitioned. Save it in one part.');
    const read = readers.get(section);
    if (read) read();
    else if (/^\$(?!End)\w+$/.test(section)) passSection(cursor, section);
    if (read && nextLine(cursor) !== `$End${section.slice(1)}`)
      throw damaged(`${section} does not end where its counts say`);
  }
  return content;
}

/** The names of an element's physical groups. A group with no name goes by its number. */
export function tagsOf({ names }: GmshContent, { dimension, groups }: Omit<GmshElement, 'nodes'>): string[] {
  return groups.map((group) => names.get(`${dimension} ${group}`) ?? String(group));
}

/** The nodes that the cells of a mesh use, numbered from 0 as they are met. */
export class UsedNodes {
  readonly points: number[][] = [];
  private readonly numbers = new Map<number, number>();

  constructor(private readonly content: GmshContent) {}

  /** The new number of one of the file's nodes. Undefined if no cell uses it. */
  numberOf(node: number): number | undefined {
    return this.numbers.get(node);
  }

  add(node: number): number {
    const known = this.numbers.get(node);
    if (known !== undefined) return known;
    const point = this.content.nodes.get(node);
    if (!point) throw damaged(`an element has the node ${node}, which is not listed`);
    if (!point.every(Number.isFinite)) throw damaged('a coordinate is not a finite number');
    this.numbers.set(node, this.points.length);
    return this.points.push(point) - 1;
  }
}
