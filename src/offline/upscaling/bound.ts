// What the lower and the upper bound on an effective K have in common.
import { total } from '../../linalg/vector.js';
import { AXES, type PermeabilityGrid } from './grid.js';
import type { Drive } from './network.js';

/** Darcy's flow under a unit mean gradient of the pressure along each of `axes`. */
export interface FlowProblem {
  grid: PermeabilityGrid;
  /** Several only if the grid is periodic. */
  axes: number[];
  /** Otherwise the two end faces have fixed pressures, and the sides are sealed. */
  isPeriodic: boolean;
}

export interface Bound {
  /** Over the problem's axes. Its quadratic form bounds that of K. */
  tensor: number[][];
  /** For each axis of the grid and each slice across it: how far its thickness keeps the bound from K, relative to K. */
  indicators: Float64Array[];
  steps: number;
}

export const driveAlong = ({ widths }: PermeabilityGrid, axis: number): Drive => ({ axis, jump: total(widths[axis]) });

export const noIndicators = ({ widths }: PermeabilityGrid): Float64Array[] =>
  widths.map(({ length }) => new Float64Array(length));

/** The sum of each flow's indicators, over the dissipation of that flow. */
export function relativeIndicators(byFlow: Float64Array[][], dissipations: number[]): Float64Array[] {
  return AXES.map((axis) =>
    byFlow[0][axis].map((_, slice) => total(byFlow.map((own, flow) => own[axis][slice] / dissipations[flow] || 0))),
  );
}
