// The keys of a cell result that are there only on request.
import { MILLIDARCY } from '../base/units.js';
import type { Estimate, Tensor } from '../offline/coefficients.js';
import { fitForchheimer, type ForchheimerFit } from '../offline/flow-numbers.js';
import {
  formationFactors,
  type DispersionPoint,
  type InertiaPoint,
  type MeanFlow,
  type MoreCoefficients,
  type Morphology,
} from '../offline/more-coefficients.js';

export interface Inertia {
  /** The apparent K as Re tends to zero, in cell units². */
  darcy: Estimate;
  /** The apparent K at each Reynolds number. */
  points: InertiaPoint[];
  /**
   * Forchheimer's β: `value` per cell unit, and `perMetre` if the cell has a length. Null if no flow with inertia is
   * steady.
   */
  forchheimer:
    | (ForchheimerFit & {
        /** β in 1/m. */
        perMetre: number | null;
      })
    | null;
}

/** All are per total area. */
export interface MoreKeys {
  /** The tensor D/D₀, per total area, so that straight pores give the porosity. */
  diffusivity?: Estimate<Tensor>;
  /** D₀/Dᵢᵢ by axis; null where nothing passes, or where it was not computed. */
  formationFactor?: Estimate<(number | null)[]>;
  /** The porosity times the formation factor. */
  tortuosity?: Estimate<(number | null)[]>;
  /** The effective tensor, in the unit of the phases' conductivities. */
  conductivity?: Estimate<Tensor>;
  /** K of a 2D cell along z: in cell units², and in m² and mD if the cell has a length. */
  axialPermeability?: Estimate & { m2: number | null; mD: number | null };
  /** What the Péclet and Reynolds numbers refer to. */
  meanFlow?: MeanFlow;
  /** The symmetric dispersion tensor over D₀ at each Péclet number. At 0 it is the diffusivity. */
  dispersion?: DispersionPoint[];
  /** The apparent K of flows with inertia, and the fit of Forchheimer's law to it. */
  inertia?: Inertia;
  /** Measures of the pore space. Porous phases count as solid, and the two walls of a layer do not count. */
  morphology?: Morphology;
}

interface Extensible extends MoreKeys {
  converged: boolean;
  length: number | null;
  porosity: number;
  warnings: string[];
}

function diffusionKeys(diffusivity: Estimate<Tensor>, porosity: number): MoreKeys {
  const formationFactor = formationFactors(diffusivity);
  const [value, error] = [formationFactor.value, formationFactor.error].map((byAxis) =>
    byAxis.map((entry) => entry && entry * porosity),
  );
  return { diffusivity, formationFactor, tortuosity: { value, error } };
}

/** The keys that follow from the length of a cell unit, derived afresh. */
export function moreInPhysicalUnits({ axialPermeability, inertia }: MoreKeys, length: number | null): MoreKeys {
  const keys: MoreKeys = {};
  if (axialPermeability) {
    const m2 = length && axialPermeability.value * length ** 2;
    keys.axialPermeability = { ...axialPermeability, m2, mD: m2 && m2 / MILLIDARCY };
  }
  if (inertia?.forchheimer) {
    const { forchheimer } = inertia;
    keys.inertia = { ...inertia, forchheimer: { ...forchheimer, perMetre: length && forchheimer.value / length } };
  }
  return keys;
}

/** A result with what a solver found for its requests, and with all that follows from that. */
export function withMoreCoefficients<Result extends Extensible>(
  result: Result,
  found: MoreCoefficients,
  meanFlow: MeanFlow,
): Result {
  const { diffusivity, conductivity, axialPermeability, dispersion, inertia, morphology } = found;
  const fit = inertia && fitForchheimer(inertia.darcy, inertia.points, meanFlow.grain, found.sharesDarcyError);
  const keys: MoreKeys = {
    ...(diffusivity && diffusionKeys(diffusivity, result.porosity)),
    ...(conductivity && { conductivity }),
    ...(axialPermeability && { axialPermeability: { ...axialPermeability, m2: null, mD: null } }),
    ...((dispersion ?? inertia) && { meanFlow }),
    ...(dispersion && { dispersion }),
    ...(inertia && { inertia: { ...inertia, forchheimer: fit ? { ...fit, perMetre: null } : null } }),
    ...(morphology && { morphology }),
  };
  return {
    ...result,
    ...keys,
    ...moreInPhysicalUnits(keys, result.length),
    converged: result.converged && found.converged,
    warnings: [...result.warnings, ...found.warnings],
  };
}
