import type { CellCoefficients, Estimate, PlaneInterface, Tensor } from '../coefficients.js';
import type { Boundary } from './options.js';

/** The interface constants over a 3D bed. Rows are the tangential axes x and y; null where an entry is not defined. */
export interface SpaceInterface {
  offset: number;
  /** 2 × 2 */
  N: Estimate<Tensor>;
  Ns: Estimate<(number | null)[]>;
  /** 2 × 3 */
  M: Estimate<Tensor>;
  /** √Kₐₐ / |Nₐₐ| for each tangential axis. */
  alphaBJ: Estimate<(number | null)[]>;
}

/** The flow under a mean pressure gradient of −1 along `axis`, with unit viscosity, at the centres of the voxels. */
export interface FlowField {
  axis: number;
  /** Voxels along x, y and z, and their edges in cell units. */
  shape: [number, number, number];
  spacing: [number, number, number];
  /** Three components a voxel, in the order of `PoreImage.pore`. Zero in solid and in pores that carry no flow. */
  velocity: Float32Array;
  /** The driving gradient included. Zero where the velocity is not computed. */
  pressure: Float32Array;
}

/** The same flow while the solver holds it, to be read a layer at a time: a slice, or in 2D a row. */
export interface LayeredFlow extends Omit<FlowField, 'velocity' | 'pressure'> {
  layers: number;
  readLayer(layer: number, velocity: Float32Array, pressure: Float32Array): void;
}

export interface GridCoefficients<Interface> extends CellCoefficients<Interface> {
  /** The two parts of `permeability.error`. */
  solverError: Tensor;
  discretisationError: Tensor;
  /** Solver steps, over all the flow problems. */
  iterations: number;
  /** One for each direction that was solved, if `fields` was asked for. */
  fields: FlowField[];
}

export interface ImageCoefficients extends GridCoefficients<PlaneInterface | SpaceInterface> {
  boundary: Boundary;
  /**
   * The width in voxels of the passages that resist the flow, in the worst direction. Null if nothing flows, and with a
   * depth or a porous phase.
   */
  throatWidth: number | null;
  /** Of a sealed sample, for each axis: the fraction of the drag that its side walls carry. Null if nothing flows. */
  sideWallDrag?: (number | null)[];
  /** Of a grey image, for each axis: the change of ln K as the threshold moves one step towards more pore. */
  thresholdEffects?: (number | null)[];
}
