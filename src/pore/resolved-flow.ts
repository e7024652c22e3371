import type { GridFields } from '../geometry/grid-fields.js';
import type { SampledFields } from '../mesh/sampled.js';
import { ComputationError } from '../base/errors.js';

export interface PoreValues {
  velocity: readonly number[];
  pressure: number;
}

/** The flow through a case's pores on one mesh or lattice, in the case's own units. */
export interface ResolvedFlow {
  /** The flow at a point. Undefined in a grain, in a closed pore and outside the domain. */
  at(point: readonly number[]): PoreValues | undefined;
  /** The flux out through each of the case's boundary pieces, in their order. In 2D it is per unit depth, even in a layer. */
  boundaryFluxes: number[];
  /** The `velocity` and the `pressure`: on triangles in 2D, and on voxels in 3D. */
  fields(): SampledFields | GridFields;
}

/** A flow, with what tells its error. */
export interface Approximation {
  flow: ResolvedFlow;
  /** The same flow at lower resolutions. By each, the error of `flow` is about `errorFactor` times their difference. */
  coarser: { flow: ResolvedFlow; errorFactor: number }[];
  /** The relative error on top of that, which no comparison shows: such as what an iteration has left. */
  hiddenError: number;
}

/** Mean errors over the fluid: against the mean speed, and against `pressureScale`. */
export interface FlowErrors {
  velocity: number;
  pressure: number;
  pressureScale: number;
}

/** What every method of resolving the pores returns. */
export interface ResolvedSolution extends Approximation {
  errors: FlowErrors;
  unknowns: number;
  /** A lattice's voxels across the domain, and the sweeps on it and on all coarser ones. */
  resolution?: number;
  iterations?: number;
  converged: boolean;
  warnings: string[];
}

/** A lattice has diverged at an open side, where elements would not. */
export class UnstableOutletError extends ComputationError {}
