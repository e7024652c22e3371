// K/μ beside an edge, across which K may jump.
import type { QuadraturePoint } from '../../../fem/operators.js';
import { centroid } from '../../../mesh/mesh.js';
import type { Problem } from '../../problem.js';

/** K is read this fraction of the way from the point to its cell's centre. */
const INWARDS = 1e-8;

/** The point as each of its cells sees it. */
export function sidesOf(point: QuadraturePoint): QuadraturePoint[] {
  return point.sides?.map((side) => side.pointAt(point.index ?? 0)) ?? [point];
}

/** K/μ in the point's own cell, row by row. */
export function mobilityIn({ bed: { permeability }, flowCase }: Problem, { x, cell }: QuadraturePoint): number[] {
  const K = permeability.constant ?? permeability(centroid(cell).map((end, k) => x[k] + INWARDS * (end - x[k])));
  return K.map((entry) => entry / flowCase.fluid.viscosity);
}

/** The mean of its principal values. */
export function meanMobility(problem: Problem, point: QuadraturePoint): number {
  const [a, , , d] = mobilityIn(problem, point);
  return (a + d) / 2;
}
