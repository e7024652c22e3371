// The data of a case that vary in space, each with the part of a mesh on which it acts.
import { hull, type Interval } from '../../base/expression/interval.js';
import type { Patch } from '../../fem/domains.js';
import { determinant, multiplied, transpose, type Vector } from '../../linalg/small-matrix.js';
import { dot } from '../../linalg/vector.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Field, FlowCase, Formula } from '../../model/case.js';
import type { GridOverBed } from '../../model/gridded.js';
import { REGIONS, type CoupledMesh } from '../meshes/coupled-mesh.js';

/** The cells of a region or a bed, or the facets of a boundary piece. */
export type Support = (coupled: CoupledMesh) => Patch[];

export interface CaseData {
  formulas: (Formula & { support: Support })[];
  /** The grids of K. */
  grids: (GridOverBed & { key: string; support: Support })[];
}

/** The fields anywhere within plain objects and lists. */
function fieldsIn(part: unknown): Field<unknown>[] {
  if (typeof part === 'function') return [part as Field<unknown>];
  const isPlain = Array.isArray(part) || (part && Object.getPrototypeOf(part) === Object.prototype);
  return isPlain ? Object.values(part as object).flatMap(fieldsIn) : [];
}

export function bedSupport(bed: number): Support {
  return ({ mesh, cells }) => cells.bed.filter((cell) => (mesh.cells[cell].bed ?? 0) === bed).map((cell) => ({ cell }));
}

export function dataOf({ beds, boundary, loads }: FlowCase): CaseData {
  const parts: [unknown, Support][] = [
    [loads, ({ cells }) => cells.fluid.map((cell) => ({ cell }))],
    ...beds.map((bed, number): [unknown, Support] => [
      [bed.kind === 'permeability' && bed.permeability, bed.loads, bed.matrix],
      bedSupport(number),
    ]),
    ...boundary.map((piece, k): [unknown, Support] => [
      piece,
      ({ pieces }) => REGIONS.flatMap((region) => pieces[k][region]),
    ]),
  ];
  const fields = parts.flatMap(([part, support]) => fieldsIn(part).map((field) => ({ field, support })));
  return {
    formulas: fields.flatMap(({ field, support }) =>
      (field.formulas ?? []).map((formula) => ({ ...formula, support })),
    ),
    grids: fields.flatMap(({ field, support }) => (field.grid ? [{ ...field.grid, support }] : [])),
  };
}

export function cornersOf({ cells }: Mesh, { cell, index }: Patch): readonly Vector[] {
  return index === undefined ? cells[cell].corners : cells[cell].corners.toSpliced(index, 1);
}

/** The length, area or volume of a straight simplex. */
export function measureOf([origin, ...others]: readonly Vector[]): number {
  const edges = others.map((corner) => corner.map((place, axis) => place - origin[axis]));
  const isFull = edges.length === origin.length;
  const parallelotope = isFull
    ? Math.abs(determinant(edges))
    : Math.sqrt(determinant(multiplied(edges, transpose(edges))));
  return parallelotope / [1, 2, 6][edges.length - 1];
}

/** The distances along a direction that some corners span. */
export const spanOf = (corners: readonly Vector[], direction: Vector): Interval =>
  hull(corners.map((corner) => dot(corner, direction)));

/** A patch's box shrinks by this fraction on each side, so that a step along its edge is not taken to lie within it. */
const INSET = 1e-6;

/** The box around some corners. */
export function insetRanges(corners: readonly Vector[]): Interval[] {
  return corners[0].map((_, axis) => {
    const [low, high] = hull(corners.map((corner) => corner[axis]));
    return [low + INSET * (high - low), high - INSET * (high - low)];
  });
}
