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

const lineNumber = ({ widths, periodic }: GridAxis, line: number): number => (periodic ? line % widths.length : line);

/** Cuts each rectangle in two. The diagonals run into the corners, so that no triangle has two sides on the boundary. */
export function gridMesh(grid: Grid, pieceCount: number): CoupledMesh {
  const [x, y] = grid.axes;
  const points = y.lines.map((height) => x.lines.map((place) => [place, height]));
  const facetTags: undefined[] = [];
  const originals = new Map<number, Cell>();
  const cells: Cell[] = [];
  for (const row of y.widths.keys()) {
    for (const column of x.widths.keys()) {
      const region = grid.regionOf(column, row);
      if (!region) continue;
      const block = x.stretches[column].first + x.lines.length * y.stretches[row].first;
      const polygon = cells.length;
      const vertexAt = (k: number): number =>
        lineNumber(x, column + (k & 1)) + x.lines.length * lineNumber(y, row + (k >> 1));
      for (const half of HALVES[Number(isInFirstHalf(x, column) !== isInFirstHalf(y, row))]) {
        const order = half.toSorted((a, b) => vertexAt(a) - vertexAt(b));
        const corners = order.map((k) => points[row + (k >> 1)][column + (k & 1)]);
        const cell: Cell = { vertices: order.map(vertexAt), corners, region, facetTags, polygon, original: undefined };
        cell.original = memo(originals, 64 * block + 16 * order[0] + 4 * order[1] + order[2], () => cell);
        cells.push(cell);
      }
    }
  }

  const mesh = new Mesh(2, cells);
  return coupledMesh(mesh, pieceCount, (facet) => {
    const { middle, normal } = chordOf(mesh, facet);
    const axis = Math.abs(normal[0]) > 0.5 ? 0 : 1;
    return grid.pieceAt(axis, Math.sign(normal[axis]), middle);
  });
}
