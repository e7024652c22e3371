import { InputError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import { ByteFile, damaged } from '../disk/bytes.js';
import { Cursor } from '../text/cursor.js';
import { checkLimit, LIMITS } from '../limits.js';
import { heapLimit } from '../../base/heap.js';

// The nodes and elements of Gmsh's MSH formats 2.2 and 4.1.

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

interface GmshContent {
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
    throw new InputError(`its ${count} elements do not fit in Node's heap. ${LIMITS.elements.hint}.`);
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

/** A flat mesh. A physical group with no name goes by its number. */
export interface TaggedMesh {
  nodes: number[][];
  /** Three corners, and if it is curved the middles of the edges 01, 12 and 20. Parts of a polygon share its number. */
  triangles: { nodes: number[]; tags: string[]; polygon?: number }[];
  edges: Map<string, [number, number][]>;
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

function readContent(cursor: Cursor): GmshContent {
  const { isVersion4, isBinary } = readHeading(cursor);
  const numbers = numbersOf(cursor, isBinary);
  const content: GmshContent = { names: new Map(), groupsOfEntities: new Map(), nodes: new Map(), elements: [] };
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

function checkFlat(points: number[][]): void {
  if (!points.every((point) => point.every(Number.isFinite))) throw damaged('a coordinate is not a finite number');
  const reach = points.reduce((most, [x, y]) => Math.max(most, Math.hypot(x - points[0][0], y - points[0][1])), 0);
  if (points.some(([, , z]) => Math.abs(z - points[0][2]) > 1e-9 * reach))
    throw new InputError('it does not lie in a plane z = constant. Give a 2D mesh in x and y.');
}

/** A quadrangle is cut along the diagonal that leaves its smaller triangle larger. So a dented one is cut at the dent. */
function halves([a, b, c, d]: number[], points: number[][]): number[][] {
  const area = (corners: number[]): number => {
    const [p, q, r] = corners.map((node) => points[node]);
    return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
  };
  const [first, second] = [
    [
      [a, b, c],
      [a, c, d],
    ],
    [
      [a, b, d],
      [b, c, d],
    ],
  ];
  return area(first[0]) * area(first[1]) >= area(second[0]) * area(second[1]) ? first : second;
}

const threes = (nodes: number[]): number[][] =>
  Array.from({ length: nodes.length / 3 }, (_, k) => nodes.slice(3 * k, 3 * k + 3));

export function readGmsh(path: string): TaggedMesh {
  const { names, nodes, elements } = readContent(Cursor.atStart(new ByteFile(path)));
  const points: number[][] = [];
  const numbers = new Map<number, number>();
  const numberOf = (node: number): number =>
    memo(numbers, node, () => {
      const point = nodes.get(node);
      if (!point) throw damaged(`an element has the node ${node}, which is not listed`);
      return points.push(point) - 1;
    });

  // Format 2.2 repeats an element for each group that holds it.
  const triangles = new Map<string, TaggedMesh['triangles'][number]>();
  const tagsOf = ({ dimension, groups }: GmshContent['elements'][number]): string[] =>
    groups.map((group) => names.get(`${dimension} ${group}`) ?? String(group));
  for (const element of elements.filter(({ dimension }) => dimension === 2)) {
    const own = element.nodes.map(numberOf);
    const parts = element.isPolygon ? threes(own) : own.length === 4 ? halves(own, points) : [own];
    const whole = parts.length > 1 && { polygon: triangles.size };
    for (const part of parts) {
      const triangle = memo(triangles, String(part.slice(0, 3).sort()), () => ({ nodes: part, tags: [], ...whole }));
      triangle.tags.push(...tagsOf(element));
    }
  }
  if (triangles.size === 0)
    throw new InputError('it has no triangles. Mesh it in 2D, and put each surface in a Physical Surface.');
  checkFlat(points);

  const edges: TaggedMesh['edges'] = new Map();
  for (const element of elements.filter(({ dimension }) => dimension === 1)) {
    const [start, end] = element.nodes.slice(0, 2).map((node) => numbers.get(node));
    if (start === undefined || end === undefined) continue;
    for (const tag of tagsOf(element)) memo(edges, tag, () => []).push([start, end]);
  }
  return { nodes: points.map(([x, y]) => [x, y]), triangles: [...triangles.values()], edges };
}
