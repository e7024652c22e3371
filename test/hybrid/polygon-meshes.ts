import { writeFileSync } from 'node:fs';
import { memo } from '../../src/base/memo.js';
import { mshText } from '../macro/write-mesh.js';

/** Corners in order. One with more than four is convex, and may have corners in line. */
export type Polygon = { region: 'fluid' | 'bed'; corners: number[][] };

const mean = (corners: number[][]) => [0, 1].map((k) => corners.reduce((sum, at) => sum + at[k], 0) / corners.length);

/**
 * In Gmsh's format 2.2. The boundary of each region is a curve that bears its name and "-rim", but for the
 * edges at the height `seam`, where regions that were meshed apart meet.
 */
export function writePolygons(path: string, polygons: Polygon[], seam?: number): void {
  const nodes = new Map<string, number[]>();
  const nodeAt = (at: number[]) =>
    memo(nodes, at.map((x) => Math.round(1e9 * x)).join(), () => [nodes.size + 1, ...at, 0])[0];
  const elements: number[][] = [];
  const rim = new Map<string, number[]>();
  for (const { region, corners } of polygons) {
    const group = region === 'fluid' ? 1 : 2;
    const ring = corners.map(nodeAt);
    const sides = ring.map((node, k) => [node, ring[(k + 1) % ring.length]]);
    if (ring.length <= 4) elements.push([ring.length - 1, 1, group, ...ring]);
    else elements.push([34, 1, group, 3 * ring.length, ...sides.flatMap((side) => [...side, nodeAt(mean(corners))])]);
    for (const side of sides) {
      const key = String(side.toSorted());
      if (!rim.delete(key)) rim.set(key, [1, 1, 2 + group, ...side]);
    }
  }
  const rows = [...nodes.values()];
  const isOpenSeam = (edge: number[]) => edge.slice(-2).every((node) => rows[node - 1][2] === seam);
  const names = ['fluid', 'bed', 'fluid-rim', 'bed-rim'].map((name, k) => [k < 2 ? 2 : 1, k + 1, `"${name}"`]);
  const numbered = [...elements, ...[...rim.values()].filter((edge) => !isOpenSeam(edge))].map((element, k) => [
    k + 1,
    ...element,
  ]);
  writeFileSync(path, mshText(names, rows, numbered));
}

/** The quadrangles of a grid of `columns` × `rows`, but for those that have no region. */
export function quadrangles(columns: number, rows: number, nodeAt, regionOf): Polygon[] {
  return Array.from({ length: columns * rows }, (_, k) => {
    const [i, j] = [k % columns, Math.floor(k / columns)];
    return {
      region: regionOf(i, j),
      corners: [nodeAt(i, j), nodeAt(i + 1, j), nodeAt(i + 1, j + 1), nodeAt(i, j + 1)],
    };
  }).filter(({ region }) => region);
}

/** A bed over (0, 1)² under a fluid of the same size. `shift` moves a node, in steps. */
export function twoSquares(n: number, shift: (i: number, j: number) => number[] = () => [0, 0]): Polygon[] {
  function nodeAt(i: number, j: number) {
    const [dx, dy] = shift(i, j);
    return [(i + (i % n ? dx : 0)) / n, (j + (j % n ? dy : 0)) / n];
  }
  return quadrangles(n, 2 * n, nodeAt, (_, j) => (j < n ? 'bed' : 'fluid'));
}

/** Parallel sides of 1 − `skew` and 1 + `skew` steps. */
export const trapezoids = (n: number, skew: number) => twoSquares(n, (i, j) => [skew * (i % 2) * (-1) ** j, 0]);

export const perturbed = (n: number, size = 0.25) =>
  twoSquares(n, (i, j) => [size * Math.sin(37 * i + 91 * j * j), size * Math.cos(53 * i * i + 17 * j)]);

/** Rows of bricks over the same two squares. The joints of the next rows are corners too, in line with the others. */
export function bricks(counts: number[]): Polygon[] {
  const jointsOf = (row: number) => Array.from({ length: (counts[row] ?? -1) + 1 }, (_, k) => k / counts[row]);
  return counts.flatMap((count, row) =>
    Array.from({ length: count }, (_, k): Polygon => {
      const [from, to] = [k / count, (k + 1) / count];
      const along = (other: number, line: number) =>
        [from, ...jointsOf(other).filter((x) => x > from + 1e-9 && x < to - 1e-9), to].map((x) => [
          x,
          (2 * line) / counts.length,
        ]);
      const corners = [...along(row - 1, row), ...along(row + 1, row + 1).reverse()];
      return { region: 2 * row < counts.length ? 'bed' : 'fluid', corners };
    }),
  );
}

/** The bricks' inner joints move up or down, which makes hexagons of them. */
export function honeycomb(): Polygon[] {
  const counts = [4, 3, 4, 3, 4, 3, 4, 3];
  const lift = ([x, y]: number[]) => {
    const isOfLowerRow = Number.isInteger(x * counts[Math.round(4 * y) - 1]);
    return [x, y + (y % 1 === 0 || x % 1 === 0 ? 0 : isOfLowerRow ? -0.03 : 0.03)];
  };
  return bricks(counts).map(({ region, corners }) => ({ region, corners: corners.map(lift) }));
}

/** The same two squares, meshed apart. They share no edge on y = 1. */
export const meshedApart = (bedSteps: number, fluidSteps: number): Polygon[] => [
  ...twoSquares(bedSteps).filter(({ region }) => region === 'bed'),
  ...twoSquares(fluidSteps).filter(({ region }) => region === 'fluid'),
];
