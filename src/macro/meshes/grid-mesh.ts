import { memo } from '../../base/memo.js';
import { Mesh, type Cell } from '../../mesh/mesh.js';
import { chordOf, coupledMesh, type CoupledMesh } from './coupled-mesh.js';
import type { Grid, GridAxis } from './grid.js';

/** A rectangle's two triangles, for a rising and for a falling diagonal. Corner k lies at (k mod 2, k div 2). */
const HALVES = [
  [
    [0, 1, 3],
    [0, 2, 3],
  ],
  [
    [0, 1, 2],
    [1, 2, 3],
  ],
];

const isInFirstHalf = ({ stretches }: GridAxis, step: number): boolean =>
  step - stretches[step].first < stretches[step].count / 2;

export const diagonalRises = ({ axes: [x, y] }: Grid, column: number, row: number): boolean =>
  isInFirstHalf(x, column) === isInFirstHalf(y, row);

const lineNumber = ({ widths, periodic }: GridAxis, line: number): number => (periodic ? line % widths.length : line);

/** Cuts each rectangle in two. The diagonals run into the corners, so that no triangle has two sides on the boundary. */
function triangles(grid: Grid): Cell[] {
  const [x, y] = grid.axes;
  const points = y.lines.map((height) => x.lines.map((place) => [place, height]));
  const facetTags: undefined[] = [];
  const originals = new Map<number, Cell>();
  const cells: Cell[] = [];
  for (const row of y.widths.keys()) {
    for (const column of x.widths.keys()) {
      const region = grid.regionOf(column, row);
      if (!region) continue;
      const bed = grid.bedOf(column, row);
      const block = x.stretches[column].first + x.lines.length * y.stretches[row].first;
      const polygon = cells.length;
      const vertexAt = (k: number): number =>
        lineNumber(x, column + (k & 1)) + x.lines.length * lineNumber(y, row + (k >> 1));
      for (const half of HALVES[diagonalRises(grid, column, row) ? 0 : 1]) {
        const order = half.toSorted((a, b) => vertexAt(a) - vertexAt(b));
        const corners = order.map((k) => points[row + (k >> 1)][column + (k & 1)]);
        const cell: Cell = {
          vertices: order.map(vertexAt),
          corners,
          region,
          bed,
          facetTags,
          polygon,
          original: undefined,
        };
        cell.original = memo(originals, 64 * block + 16 * order[0] + 4 * order[1] + order[2], () => cell);
        cells.push(cell);
      }
    }
  }
  return cells;
}

/** A box's six tetrahedra around its diagonal (Kuhn, 1960). Bit a of a corner is its place along axis a. */
const SIXTHS = [
  [1, 3],
  [1, 5],
  [2, 3],
  [2, 6],
  [4, 5],
  [4, 6],
].map((between) => [0, ...between, 7]);

/** Mirrored in each half of a stretch, so that the diagonals run into the corners here too. */
function tetrahedra(grid: Grid): Cell[] {
  const { axes } = grid;
  const [x, y, z] = axes.map(({ widths }) => [...widths.keys()]);
  const facetTags: undefined[] = [];
  const originals = new Map<string, Cell>();
  const boxes = z.flatMap((layer) => y.flatMap((row) => x.map((column) => [column, row, layer])));
  return boxes.flatMap((steps) => {
    const region = grid.regionOf(...steps);
    if (!region) return [];
    const bed = grid.bedOf(...steps);
    const mirror = axes.reduce((bits, axis, a) => bits + (isInFirstHalf(axis, steps[a]) ? 0 : 1 << a), 0);
    const lineAt = (corner: number, a: number): number => steps[a] + ((corner >> a) & 1);
    const vertexAt = (corner: number): number =>
      axes.reduce((number, axis, a) => number * axis.lines.length + lineNumber(axis, lineAt(corner, a)), 0);
    const block = axes.map(({ stretches }, a) => stretches[steps[a]].first);
    return SIXTHS.map((sixth) => {
      const order = sixth.map((corner) => corner ^ mirror).sort((a, b) => vertexAt(a) - vertexAt(b));
      const corners = order.map((corner) => axes.map(({ lines }, a) => lines[lineAt(corner, a)]));
      const cell: Cell = { vertices: order.map(vertexAt), corners, region, bed, facetTags, original: undefined };
      cell.original = memo(originals, String([block, order]), () => cell);
      return cell;
    });
  });
}

export function gridMesh(grid: Grid, pieceCount: number): CoupledMesh {
  const mesh = grid.axes.length === 3 ? new Mesh(3, tetrahedra(grid)) : new Mesh(2, triangles(grid));
  return coupledMesh(mesh, pieceCount, (facet) => {
    const { middle, normal } = chordOf(mesh, facet);
    const axis = normal.findIndex((entry) => Math.abs(entry) > 0.5);
    return grid.pieceAt(axis, Math.sign(normal[axis]), middle);
  });
}
