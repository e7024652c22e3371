// The coefficients that are computed only on request, whatever the method: what is asked for, and what comes back.
import type { Estimate, Tensor } from './coefficients.js';

/** `phase` is "pore", "solid", the phase that a shape names, or values of an image such as "85..170". */
export interface PhaseConductivity {
  phase: string;
  conductivity: number;
}

/** The flux per total area q of Pe = qℓ/D₀ and Re = ρqℓ/μ. */
export interface MeanFlow {
  /** The direction of the mean flux q: 0, 1 or 2 for x, y or z. */
  axis: number;
  /** The length ℓ in Pe and Re, in cell units. */
  grain: number;
}

/** Péclet or Reynolds numbers in rising order, or 'default' to choose them from K. */
export type FlowNumbers = number[] | 'default';

export interface Requests {
  diffusion: boolean;
  conductivity?: PhaseConductivity[];
  axial: boolean;
  peclet?: FlowNumbers;
  reynolds?: FlowNumbers;
  morphology: boolean;
  meanFlow: MeanFlow;
}

/** The symmetric part of the dispersion tensor, over D₀. */
export interface DispersionPoint extends Estimate<Tensor> {
  peclet: number;
}

export interface InertiaPoint {
  /** Re = ρqℓ/μ, with the axis and the length of `meanFlow`. */
  reynolds: number;
  /** μq over the component of −∇p along the flux, in cell units². Null if the flow does not become steady. */
  permeability: Estimate | Estimate<null>;
}

/** Diameters, in cell units, of the largest ball that holds a point and fits in the pores. Points count by volume. */
export interface PoreSizes {
  /** The mean over the pore volume. */
  mean: Estimate;
  /** A tenth of the pore volume has a size below this. */
  d10: Estimate;
  /** The median over the pore volume. */
  d50: Estimate;
  /** Nine tenths of the pore volume have a size below this. */
  d90: Estimate;
  /** The size below which each of a list of fractions lies. */
  distribution: { fraction: number[]; diameter: number[] };
}

export interface Morphology {
  /** The wall area over the total volume, per cell unit. */
  specificSurface: Estimate;
  /**
   * The diameter of the largest ball that holds a point and fits in the pores, in cell units. Null without pores or
   * walls.
   */
  poreSizes: PoreSizes | null;
  /** For each axis, the porosity of equal slices across it, from its low end up. An image has one for each plane of voxels. */
  porosityProfiles: number[][];
}

/** What a solver returns for its requests. All is per total area, and in cell units. */
export interface MoreCoefficients {
  converged: boolean;
  warnings: string[];
  /** D/D₀ */
  diffusivity?: Estimate<Tensor>;
  conductivity?: Estimate<Tensor>;
  axialPermeability?: Estimate;
  dispersion?: DispersionPoint[];
  /** `darcy` is the apparent K of creeping flow, which is 1/(K⁻¹)ᵢᵢ where the whole flux is held. */
  inertia?: { darcy: Estimate; points: InertiaPoint[] };
  /** Whether the errors of those points include that of `darcy`, as a factor. */
  sharesDarcyError?: boolean;
  morphology?: Morphology;
}

/** The formation factor D₀/Dᵢᵢ along each axis. It is null where Dᵢᵢ was not computed, or may be zero. */
export function formationFactors({ value, error }: Estimate<Tensor>): Estimate<(number | null)[]> {
  const factors = value.map((row, i) => {
    const [D, spread] = [row[i] ?? 0, error[i][i] ?? 0];
    return D > spread ? { value: 1 / D, error: 1 / (D - spread) - 1 / D } : { value: null, error: null };
  });
  return { value: factors.map((factor) => factor.value), error: factors.map((factor) => factor.error) };
}
