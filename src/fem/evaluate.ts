import { cross, dot, total } from '../linalg/vector.js';
import { cellsNear } from '../mesh/locate.js';
import { isCurved, type Cell, type Mesh } from '../mesh/mesh.js';
import { CellMap, invert } from './cell-map.js';
import { PIOLA_TABLES, PiolaMap } from './hdiv/piola.js';
import type { Barycentric } from './quadrature.js';
import type { Field } from './space.js';

/** A point of a mesh. */
export interface Location {
  cell: number;
  /** One point, in the list that elements and maps take. */
  points: readonly Barycentric[];
}

/** How far outside a cell, as a fraction of its size, a point still counts as inside. A curved edge is only approximate. */
const STRAIGHT_SLACK = 1e-6;
const CURVED_SLACK = 1e-2;
const NEWTON_STEPS = 5;
/** After a step this small, what Newton's method has left is rounding. */
const LAST_STEP = 1e-8;

function straightCoordinates({ corners: [a, b, c] }: Cell, point: ArrayLike<number>): Barycentric {
  const [x, y] = [point[0] - a[0], point[1] - a[1]];
  const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const second = (x * (c[1] - a[1]) - y * (c[0] - a[0])) / area;
  const third = (y * (b[0] - a[0]) - x * (b[1] - a[1])) / area;
  return [1 - second - third, second, third];
}

function tetrahedralCoordinates({ corners }: Cell, point: ArrayLike<number>): Barycentric {
  const [offset, a, b, c] = [point, ...corners.slice(1)].map((to) => corners[0].map((from, axis) => to[axis] - from));
  const faces = [cross(b, c), cross(c, a), cross(a, b)];
  const coordinates = faces.map((face) => dot(offset, face) / dot(a, faces[0]));
  return [1 - total(coordinates), ...coordinates];
}

/** The cell's map at one point, and the inverse of its Jacobian. */
function mapAt(cell: Cell, points: readonly Barycentric[], degree: number): [CellMap, Float64Array] {
  const map = new CellMap(points, degree);
  const inverse = new Float64Array(map.jacobians.length);
  map.moveTo(cell);
  invert(map.jacobians, 0, cell.corners.length - 1, inverse);
  return [map, inverse];
}

function coordinatesIn(cell: Cell, point: ArrayLike<number>, degree: number): Barycentric {
  let lambda = cell.corners.length === 4 ? tetrahedralCoordinates(cell, point) : straightCoordinates(cell, point);
  for (let step = 0; isCurved(cell) && step < NEWTON_STEPS && Math.min(...lambda) > -0.5; step++) {
    const [{ positions }, inverse] = mapAt(cell, [lambda], degree);
    const miss = Array.from(positions, (place, axis) => point[axis] - place);
    const steps = miss.map((_, a) => total(miss.map((part, axis) => inverse[a + miss.length * axis] * part)));
    const moved = lambda.slice(1).map((coordinate, a) => coordinate + steps[a]);
    const change = total(steps.map(Math.abs));
    lambda = [1 - total(moved), ...moved];
    if (change < LAST_STEP) break;
  }
  return lambda;
}

/** Returns a function that finds a point among the cells of a region. `degree` is that of the curved cells' maps. */
export function locator(
  mesh: Mesh,
  degree: number,
  curvedSlack = CURVED_SLACK,
): (point: ArrayLike<number>, region: string) => Location | undefined {
  let near: ReturnType<typeof cellsNear> | undefined;
  return (point, region) => {
    let best: Location | undefined;
    let bestDepth = -Infinity;
    const candidates = (near ??= cellsNear(mesh))(point);
    // A curved cell is dear to try, so the one whose straight edges hold the point goes first.
    const likeliest = candidates.find(
      (number) => mesh.dimension === 2 && Math.min(...straightCoordinates(mesh.cells[number], point)) >= 0,
    );
    for (const number of likeliest === undefined ? candidates : new Set([likeliest, ...candidates])) {
      const cell = mesh.cells[number];
      if (cell.region !== region) continue;
      const lambda = coordinatesIn(cell, point, degree);
      const depth = Math.min(...lambda);
      if (!(depth > bestDepth && depth > -(isCurved(cell) ? curvedSlack : STRAIGHT_SLACK))) continue;
      [best, bestDepth] = [{ cell: number, points: [lambda] }, depth];
      if (depth >= 0) break;
    }
    return best;
  };
}

/** Sums a field's coefficients on a cell against one of its element's tables. */
function combine(
  field: Field,
  values: Float64Array,
  { cell, points }: Location,
  component: number,
  table: number,
): number {
  const tables = field.element.tabulate(points);
  const modes = field.element.modes.length;
  let sum = 0;
  for (let mode = 0; mode < modes; mode++)
    sum += values[field.unknown(cell, mode, component)] * tables[mode + modes * table];
  return sum;
}

/** The value and the two derivatives of one component of a vector element's field. */
function mappedAt(field: Field, values: Float64Array, location: Location, component: number): number[] {
  const factors = new Float64Array(PIOLA_TABLES ** 2);
  new PiolaMap(location.points, field.element.degree).writeFactors(field.mesh.cells[location.cell], factors);
  const reference = Array.from({ length: PIOLA_TABLES }, (_, table) => combine(field, values, location, 0, table));
  return [0, 1, 2].map((table) => dot(reference, factors.subarray(PIOLA_TABLES * (3 * component + table))));
}

export function valueAt(field: Field, values: Float64Array, location: Location, component = 0): number {
  if (field.element.piola) return mappedAt(field, values, location, component)[0];
  return combine(field, values, location, component, 0);
}

/** All components of a field at a point. */
export function vectorAt(field: Field, values: Float64Array, location: Location): number[] {
  return Array.from({ length: field.components }, (_, component) => valueAt(field, values, location, component));
}

export function gradientAt(field: Field, values: Float64Array, location: Location, component = 0): number[] {
  if (field.element.piola) return mappedAt(field, values, location, component).slice(1);
  const [, inverse] = mapAt(field.mesh.cells[location.cell], location.points, field.element.degree);
  const slopes = location.points[0].slice(1).map((_, a) => combine(field, values, location, component, a + 1));
  return slopes.map((_, axis) => dot(slopes, inverse.subarray(axis * slopes.length)));
}
