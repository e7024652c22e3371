// Plane shapes on a grid: which nodes they hold, and where their walls cut the links.
import type { Box } from '../../geometry/box.js';
import { copiesIn, type Grain, grainsOf, type PlaneCell, wallsOf } from '../../geometry/plane/cell.js';
import { type Curve, Ellipse } from '../../geometry/plane/curves.js';
import { cross, dot, minus, type Point } from '../../geometry/plane/point.js';
import { cutLine, type Edge, type PoreGrid } from './grid.js';

/** The t at which start + t step meets a curve. */
function meetings(curve: Curve, start: Point, step: Point): number[] {
  if (curve instanceof Ellipse) {
    const [from, along] = [curve.toUnitFrame(minus(start, curve.center)), curve.toUnitFrame(step)];
    const square = dot(along, along);
    const depth = 1 - cross(from, along) ** 2 / square;
    if (depth < -1e-12) return [];
    const [middle, half] = [-dot(from, along) / square, Math.sqrt(Math.max(0, depth) / square)];
    return [middle - half, middle + half];
  }
  const [offset, along] = [minus(curve.start, start), curve.tangent()];
  const fraction = cross(offset, step) / cross(step, along);
  return fraction >= -1e-12 && fraction <= 1 + 1e-12 ? [cross(offset, along) / cross(step, along)] : [];
}

/** The first and the last node along each axis that a box holds, whether or not the grid reaches that far. */
function nodesIn({ origin, edges }: PoreGrid, { low, high }: Box<Point>, margin: number): [number, number][] {
  const place = (point: Point, axis: number): number => (point[axis] - origin[axis]) / edges[axis] - 0.5;
  return [0, 1].map((axis) => [Math.ceil(place(low, axis) - margin), Math.floor(place(high, axis) + margin)]);
}

function pointAt({ origin, edges }: PoreGrid, i: number, j: number): Point {
  return [origin[0] + edges[0] * (i + 0.5), origin[1] + edges[1] * (j + 0.5)];
}

/** Cuts the links that meet a curve, line by line of the lattice. */
export function cutAlong(grid: PoreGrid, curve: Curve, edge?: Edge): void {
  const {
    shape: [nx, ny],
    edges,
    stencil,
  } = grid;
  const [[left, right], [bottom, top]] = nodesIn(grid, curve.box, 1);
  for (let q = 1; q < stencil.size; q += 2) {
    const [cx, cy] = stencil.directions[q];
    // Each line is named by its node in the left column, or in the bottom row if it is upright.
    const drop = cy * (right - left);
    const [first, last] = cx === 0 ? [left, right] : [bottom - Math.max(0, drop), top - Math.min(0, drop)];
    for (let line = first; line <= last; line++) {
      const [i, j] = cx === 0 ? [line, bottom] : [left, line];
      const voxelAt = (steps: number): number => {
        const [x, y] = [i + steps * cx, j + steps * cy];
        return x >= 0 && x < nx && y >= 0 && y < ny ? x + nx * y : -1;
      };
      for (const t of meetings(curve, pointAt(grid, i, j), [edges[0] * cx, edges[1] * cy]))
        cutLine(grid, voxelAt, q, t, edge);
    }
  }
}

/** Takes the nodes in the grains out of the grid, and cuts the links at their walls. */
export function placeGrains(grid: PoreGrid, grains: readonly Grain[]): void {
  const [nx, ny] = grid.shape;
  for (const grain of grains) {
    const [[left, right], [bottom, top]] = nodesIn(grid, grain.box, 0);
    for (let j = Math.max(0, bottom); j <= Math.min(ny - 1, top); j++) {
      for (let i = Math.max(0, left); i <= Math.min(nx - 1, right); i++) {
        if (grain.contains(pointAt(grid, i, j))) grid.marks[i + nx * j] = 0;
      }
    }
  }
  for (const wall of grains.flatMap(wallsOf)) cutAlong(grid, wall);
}

/** Places the grains of a cell on a periodic grid over it. */
export function placeCell(grid: PoreGrid, cell: PlaneCell): void {
  const { size } = cell;
  const [dx, dy] = grid.edges;
  placeGrains(grid, copiesIn(grainsOf(cell), size, { low: [-dx, -dy], high: [size[0] + dx, size[1] + dy] }));
}
