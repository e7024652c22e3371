import { InputError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import { ByteFile, damaged } from '../disk/bytes.js';
import { Cursor } from '../text/cursor.js';
import {
  numbersOf,
  readElements2,
  readElements4,
  readEntities4,
  readNodes2,
  readNodes4,
  type GmshContent,
} from './sections.js';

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
