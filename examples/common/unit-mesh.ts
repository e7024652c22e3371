import { integrals } from '../../src/fem/assemble.js';
import type { Domain } from '../../src/fem/domains.js';
import { load } from '../../src/fem/forms.js';
import { known } from '../../src/fem/known.js';
import { value, type Operator, type QuadraturePoint } from '../../src/fem/operators.js';
import type { Field } from '../../src/fem/space.js';
import type { Workspace } from '../../src/kernels/dense.js';
import { total } from '../../src/linalg/vector.js';
import { Mesh, type Cell } from '../../src/mesh/mesh.js';

export type Point = readonly number[];

const ordersOf = (axes: number[]): number[][] =>
  axes.length === 0 ? [[]] : axes.flatMap((first, k) => ordersOf(axes.toSpliced(k, 1)).map((rest) => [first, ...rest]));

/** The unit square or cube in n steps a side, each box cut around its rising diagonal. `regionOf` gets a box's middle. */
export function unitMesh(dimension: number, n: number, regionOf: (middle: Point) => string = () => 'bed'): Mesh {
  const axes = [...Array(dimension).keys()];
  const cells = Array.from({ length: n ** dimension }, (_, box) => {
    const low = axes.map((axis) => Math.floor(box / n ** axis) % n);
    const region = regionOf(low.map((step) => (step + 0.5) / n));
    return ordersOf(axes).map((order): Cell => {
      const path = [low];
      for (const axis of order) path.push(path[path.length - 1].with(axis, low[axis] + 1));
      const vertices = path.map((steps) => steps.reduceRight((number, step) => number * (n + 1) + step, 0));
      return { vertices, corners: path.map((steps) => steps.map((step) => step / n)), region, facetTags: [] };
    });
  });
  return new Mesh(dimension, cells.flat());
}

/** The values of a function at the vertices, in linear fields that fill a vector of this size. */
export function interpolate(fields: readonly Field[], size: number, exact: (point: Point) => number): Float64Array {
  const values = new Float64Array(size);
  for (const field of fields) {
    field.mesh.cells.forEach(({ corners }, cell) => {
      if (field.livesOn(cell)) corners.forEach((corner, k) => (values[field.unknown(cell, k)] = exact(corner)));
    });
  }
  return values;
}

/** The L² distance of an operator, applied to a solution, from its exact entries; zero by default. */
export function distance(
  workspace: Workspace,
  domain: Domain,
  operator: Operator,
  values: Float64Array,
  exact: (point: Point) => number[] = () => operator.map(() => 0),
): number {
  const [[{ field }]] = operator;
  const entries = known(operator, values);
  const squared = (point: QuadraturePoint): number =>
    total(exact(point.x).map((entry, k) => (entry - entries[k](point)) ** 2));
  // The vertex functions sum to 1.
  const unit = interpolate([field], values.length, () => 1);
  return Math.sqrt(total(integrals(workspace, load(domain, value(field), [squared]), unit)));
}
