import type { Point } from '../geometry/plane/point.js';
import type { SampledFields } from '../mesh/sampled.js';

export interface FlowValues {
  velocity: Point;
  pressure: number;
}

/** The flow through a case's pores on one mesh or lattice, in the case's own units. */
export interface ResolvedFlow {
  /** Undefined in a grain, in a closed pore and outside the domain. */
  at(point: Point): FlowValues | undefined;
  /** The flux out through each of the case's boundary pieces, in their order. */
  boundaryFluxes: number[];
  /** The point data `velocity` and `pressure`. */
  fields(): SampledFields;
}

/** What every method of resolving the pores returns. */
export interface ResolvedSolution {
  flow: ResolvedFlow;
  /** The same flow at a lower resolution. The error of `flow` is about `errorShare` times their difference. */
  coarser: ResolvedFlow;
  errorShare: number;
  /** The relative error that an iteration has left in `flow`, on top of that. */
  solverError?: number;
  converged: boolean;
  warnings: string[];
}
