import { writeFileSync } from 'node:fs';
import { mshText } from './write-mesh.js';

type Point = number[];

export interface MappedBlock {
  /** Steps along r, s and t, which all run from 0 to 1. */
  steps: number[];
  map(r: number, s: number, t: number): Point;
  order?: 1 | 2;
  /** The physical volume around a place (r, s, t). By default the bed is t < 1/2. */
  volumeAt?(r: number, s: number, t: number): string;
  /** Whether s = 1 is s = 0 again. */
  isClosed?: boolean;
}

/** The six paths along the edges of a cube from one corner to the opposite one. */
const PATHS = ['012', '021', '102', '120', '201', '210'].map((axes) => [...axes].map(Number));
const EDGES = ['01', '12', '02', '03', '23', '13'].map((ends) => [...ends].map(Number));

/** The image of a cubic grid in Gmsh's format 2.2. Its surfaces are r0, r1, s0, s1, t0 and t1, and `r0-bed` and so on. */
export function tetrahedraText({ steps, map, order = 1, isClosed, volumeAt }: MappedBlock): string {
  const [groups, nodes, elements] = [new Map<string, (string | number)[]>(), new Map<string, number[]>(), []];
  const placeOf = (at: Point) => at.map((step, axis) => step / steps[axis]) as [number, number, number];
  function nodeAt(at: Point): number {
    const key = String(isClosed ? at.with(1, at[1] % steps[1]) : at);
    if (!nodes.has(key)) nodes.set(key, [nodes.size + 1, ...map(...placeOf(at))]);
    return nodes.get(key)[0];
  }
  function add(name: string, corners: Point[]) {
    if (!groups.has(name)) groups.set(name, [corners.length - 1, groups.size + 1, `"${name}"`]);
    const isQuadratic = order === 2 && corners.length === 4;
    const middles = isQuadratic ? EDGES.map(([a, b]) => corners[a].map((x, axis) => (x + corners[b][axis]) / 2)) : [];
    const type = corners.length === 3 ? 2 : isQuadratic ? 11 : 4;
    elements.push([elements.length + 1, type, 1, groups.get(name)[1], ...[...corners, ...middles].map(nodeAt)]);
  }

  for (let k = 0; k < steps[0] * steps[1] * steps[2]; k++) {
    const origin = [k % steps[0], Math.floor(k / steps[0]) % steps[1], Math.floor(k / steps[0] / steps[1])];
    const middle = placeOf(origin.map((step) => step + 0.5));
    const volume = volumeAt?.(...middle) ?? (middle[2] < 0.5 ? 'bed' : 'fluid');
    for (const path of PATHS) {
      const corners = [0, 1, 2, 3].map((count) => origin.map((x, axis) => x + Number(path.indexOf(axis) < count)));
      add(volume, corners);
      for (const axis of isClosed ? [0, 2] : [0, 1, 2]) {
        for (const end of [0, 1]) {
          const face = corners.filter((corner) => corner[axis] === end * steps[axis]);
          const side = 'rst'[axis] + end;
          if (face.length === 3) for (const name of [side, `${side}-${volume}`]) add(name, face);
        }
      }
    }
  }
  return mshText([...groups.values()], [...nodes.values()], elements);
}

export function writeTetrahedra(path: string, block: MappedBlock): string {
  writeFileSync(path, tetrahedraText(block));
  return path;
}

/** A rotation with no symmetry, as rows: by 0.7 about z, then by 0.4 about x, then by 1.1 about z. */
export const SLANT = [0, 1, 2].map((row) =>
  [0, 1, 2].map((column) => {
    const turned = (v: Point, a: number, b: number, angle: number) =>
      v
        .with(a, v[a] * Math.cos(angle) - v[b] * Math.sin(angle))
        .with(b, v[a] * Math.sin(angle) + v[b] * Math.cos(angle));
    return turned(turned(turned([0, 0, 0].with(column, 1), 0, 1, 0.7), 1, 2, 0.4), 0, 1, 1.1)[row];
  }),
);

export const slanted = (point: Point): Point =>
  SLANT.map((row) => row.reduce((sum, entry, k) => sum + entry * point[k], 0));
