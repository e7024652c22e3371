import { memoised } from '../base/memo.js';
import { radialAxisOf } from '../geometry/sweep.js';
import { tangentsOf, type Cell } from '../mesh/mesh.js';
import type { Field } from './space.js';

/** Where an integrand is evaluated. On a facet, `cell` is that of side 0. */
export interface QuadraturePoint {
  x: readonly number[];
  /** The unit normal on a facet, and zero inside a cell. */
  normal: readonly number[];
  cell: Cell;
  /** Which of the cell's facets it lies on. */
  facet?: number;
  /** Within an integral: the item's sides, in a new list for each item, and the point's place in the rule. */
  sides?: readonly Side[];
  index?: number;
}

/** One of the cells that an item of an integral lies on. */
interface Side {
  cellNumber: number;
  pointAt(index: number): QuadraturePoint;
  sample(atom: Atom, values: Float64Array): number[];
}

export type Coefficient = number | ((point: QuadraturePoint) => number);

const shapeFunctions = new WeakSet<Exclude<Coefficient, number>>();

/** Marks a coefficient that is the same on shifted copies of a cell, so that they can share their integrals. */
export function ofShape(coefficient: (point: QuadraturePoint) => number): (point: QuadraturePoint) => number {
  shapeFunctions.add(coefficient);
  return coefficient;
}

export function dependsOnShapeOnly(coefficient: Coefficient): boolean {
  return typeof coefficient === 'number' || shapeFunctions.has(coefficient);
}

/** A multiple of one component of a field, or of one of its derivatives, on one side of a facet. */
export interface Atom {
  field: Field;
  component: number;
  /** The axis along which it is differentiated, or `VALUE`. */
  derivative: number;
  side: number;
  factor: Coefficient;
}

export const VALUE = -1;

/** A linear expression in fields: a list of entries, each a sum of atoms. A tensor lists its rows one after another. */
export type Operator = readonly (readonly Atom[])[];

export function product(a: Coefficient, b: Coefficient): Coefficient {
  if (typeof a === 'number' && typeof b === 'number') return a * b;
  if (a === 0 || b === 0) return 0;
  if (a === 1 || b === 1) return a === 1 ? b : a;
  const both: Coefficient = (point) => (typeof a === 'number' ? a : a(point)) * (typeof b === 'number' ? b : b(point));
  return dependsOnShapeOnly(a) && dependsOnShapeOnly(b) ? ofShape(both) : both;
}

export function value(field: Field): Operator {
  return Array.from({ length: field.components }, (_, component) => [
    { field, component, derivative: VALUE, side: 0, factor: 1 },
  ]);
}

/** Entry (i, j) is ∂uᵢ/∂xⱼ. */
export function grad(field: Field): Operator {
  return value(field).flatMap(([atom]) =>
    Array.from({ length: field.mesh.dimension }, (_, derivative) => [{ ...atom, derivative }]),
  );
}

/** v_r/r, the entry of ∇v around an axis that `grad` leaves out. It has no entry in any other case. */
export function hoopStrain(field: Field): Operator {
  const radial = radialAxisOf(field.mesh.sweep);
  return radial === undefined ? [] : times(({ x }) => 1 / x[radial], [value(field)[radial]]);
}

export function div(field: Field): Operator {
  return [[...value(field).map(([atom]) => ({ ...atom, derivative: atom.component })), ...hoopStrain(field).flat()]];
}

export function times(factor: Coefficient, operator: Operator): Operator {
  return operator.map((entry) => entry.map((atom) => ({ ...atom, factor: product(factor, atom.factor) })));
}

export function sum(...operators: Operator[]): Operator {
  return operators[0].map((_, entry) => operators.flatMap((operator) => operator[entry]));
}

/** Contracts the last index with a vector: u·a for a vector, (∇u) a for a gradient. */
export function along(operator: Operator, vector: readonly Coefficient[]): Operator {
  return Array.from({ length: operator.length / vector.length }, (_, row) =>
    vector.flatMap((factor, column) => times(factor, [operator[row * vector.length + column]])[0]),
  );
}

/** The unit normal of a facet, out of side 0. */
export function normal(dimension: number): Coefficient[] {
  return Array.from({ length: dimension }, (_, axis) => ofShape((point) => point.normal[axis]));
}

/** In 2D, the normal turned clockwise. */
export const TANGENT: readonly Coefficient[] = [
  ofShape(({ normal }) => normal[1]),
  ofShape(({ normal }) => -normal[0]),
];

/** The components of a vector along a facet, on the tangents of `tangentsOf`. */
export function alongTangents(vector: Operator): Operator {
  return tangents(vector.length).flatMap((tangent) => along(vector, tangent));
}

/** The unit tangents of a facet. */
export function tangents(dimension: number): (readonly Coefficient[])[] {
  if (dimension === 2) return [TANGENT];
  const frameAt = sharing((point) => tangentsOf(point.normal));
  return [0, 1].map((a) => [0, 1, 2].map((axis) => ofShape((point) => frameAt(point)[a][axis])));
}

/** In 2D, the unit tangent from an edge's lower vertex to its higher, on which both its cells agree. */
export function edgeDirection({ normal: [x, y], cell: { corners }, facet }: QuadraturePoint): number[] {
  const [from, to] = [corners[facet === 0 ? 1 : 0], corners[facet === 2 ? 1 : 2]];
  return y * (to[0] - from[0]) > x * (to[1] - from[1]) ? [y, -x] : [-y, x];
}

/** A scalar times a vector. */
export function directed(scalar: Operator, vector: readonly Coefficient[]): Operator {
  return vector.flatMap((factor) => times(factor, scalar));
}

/** D = (∇u + ∇uᵀ)/2 */
export function strain(field: Field): Operator {
  const { dimension } = field.mesh;
  const gradient = grad(field);
  return gradient.map((entry, k) => {
    const mirror = (k % dimension) * dimension + Math.floor(k / dimension);
    return mirror === k ? entry : times(0.5, [[...entry, ...gradient[mirror]]])[0];
  });
}

/** The transpose of a square matrix, given row by row. */
export function transposed<Entry>(matrix: readonly Entry[]): Entry[] {
  const size = Math.sqrt(matrix.length);
  return matrix.map((_, k) => matrix[(k % size) * size + Math.floor(k / size)]);
}

/** A square matrix, given row by row, times a vector. */
export function transformed(matrix: readonly Coefficient[], vector: Operator): Operator {
  return vector.map((_, row) => along(vector, matrix.slice(row * vector.length, (row + 1) * vector.length))[0]);
}

/** The operator as the second cell of a facet sees it. */
export function otherSide(operator: Operator): Operator {
  return operator.map((entry) => entry.map((atom) => ({ ...atom, side: 1 })));
}

/** Side 0 minus side 1. */
export function jump(operator: Operator): Operator {
  return sum(operator, times(-1, otherSide(operator)));
}

export function average(operator: Operator): Operator {
  return times(0.5, sum(operator, otherSide(operator)));
}

/** Coefficients that share one computation at each point. */
export const sharing = <Shared>(compute: (point: QuadraturePoint) => Shared): typeof compute => memoised(compute);
