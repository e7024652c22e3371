// A solute on a flow u. In each region, with φ the porosity (1 in the fluid):
//   φ ∂c/∂t + ∇·(u c − D∇c) = source − (φ decay + S ∂p/∂t) c,
// where S ∂p/∂t is the rate at which a bed stores fluid.
// The concentration and its flux are continuous across the interface.
import type { Field, Region } from './case.js';
import type { Schedule } from './time.js';

export const COUPLINGS = ['monolithic', 'partitioned', 'robin-robin'] as const;

export type CouplingName = (typeof COUPLINGS)[number];

/** The whole of D, as a cell gives it at each flux. */
export interface Dispersion {
  at(flux: readonly number[]): readonly (readonly number[])[];
  /** For the fluxes that have been asked for. */
  warnings(): string[];
}

/** D = φ diffusivity I + |u| (α_T I + (α_L − α_T) ûû), unless `dispersion` gives it. The diffusivity then only sets scales. */
export interface Medium {
  porosity: number;
  diffusivity: number;
  /** α_L and α_T */
  dispersivity?: readonly number[];
  dispersion?: Dispersion;
  decay?: number;
  initial?: Field;
  /** Per total volume. */
  source?: Field;
}

/** `inflow` is the concentration of the fluid that enters; `concentration` holds on the boundary itself. */
export interface SoluteCondition {
  kind: 'inflow' | 'concentration';
  value: Field;
}

export interface TransportMethod {
  coupling: CouplingName;
  degree: number;
  /** δ and q of the penalty methods. */
  penalty?: number;
  exponent?: number;
  /** The Robin parameter, a velocity. */
  robin?: number;
}

export interface Transport {
  /** Without a porosity, the bed takes that of its cell. */
  media: Record<Region, Omit<Medium, 'porosity'> & { porosity?: number }>;
  /** Whether the bed's D is to come from its cell, with the fluid's diffusivity as the molecular one. */
  usesCell?: boolean;
  /** For each boundary piece of the flow. Where there is none, clean fluid enters. */
  boundary: (SoluteCondition | undefined)[];
  schedule: Schedule;
  method: TransportMethod;
}
