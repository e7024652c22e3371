// What the solvers ask of an interface law.
import type { Fluxes } from '../laws/fluxes.js';
import type { Problem } from '../problem.js';

const isSame = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-12 * Math.abs(a);

function isSymmetric({ shear, normalStress, bedNormalVelocity }: Fluxes): boolean {
  const hasNoOtherState = [shear, normalStress, bedNormalVelocity].every(
    (flux) => !flux.slipSlope && !flux.fluidPressure && !flux.bedPressureSlope,
  );
  return (
    hasNoOtherState &&
    isSame(shear.normalVelocity, normalStress.slip) &&
    isSame(shear.bedPressure, -bedNormalVelocity.slip) &&
    isSame(normalStress.bedPressure, -bedNormalVelocity.normalVelocity)
  );
}

/** Whether the law gives a symmetric matrix. */
export const isSymmetricLaw = (problem: Problem): boolean => problem.sampledFluxes().every(isSymmetric);

const isTwoWay = ({ law }: Problem): boolean => !law.traits.oneWay;

export const LAW_KINDS = {
  'two-way': {
    holds: isTwoWay,
    lack: 'under which one region does not feel the other',
    laws: 'generalized, higher-order, beavers-joseph, saffman or stress-jump',
  },
  'continuous-flux': {
    holds: (problem: Problem): boolean =>
      isTwoWay(problem) && problem.sampledFluxes().every(({ bedNormalVelocity }) => !bedNormalVelocity.slipSlope),
    lack: 'which does not hand the same flux both ways',
    laws: 'generalized, beavers-joseph, saffman or stress-jump',
  },
  symmetric: {
    holds: (problem: Problem): boolean => isTwoWay(problem) && isSymmetricLaw(problem),
    lack: 'whose matrix is not symmetric',
    laws: 'saffman, or stress-jump with a symmetric beta and no alpha',
  },
};
