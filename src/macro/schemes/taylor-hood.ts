import { polynomials } from '../../fem/elements.js';
import { isBrinkman } from '../../model/case.js';
import { discretiseContinuously } from './continuous/discretise.js';
import { continuousScalar, taylorHoodPair } from './parts/footprint.js';
import type { Scheme } from './scheme.js';

/** Taylor and Hood (1973) in the fluid, and a continuous pressure of the velocity's degree in the bed. */
export const taylorHood: Scheme = {
  degrees: [2, 8],
  steps: 96,
  role: 'recommended',
  hasCurvedSlip: true,
  options: ['tol'],
  lacks: ['inviscid', 'non-matching'],
  footprints(degree, { flowCase, beds }) {
    const fluid = taylorHoodPair(degree, flowCase.dimension);
    return { fluid, bed: beds.every(isBrinkman) ? fluid : continuousScalar(degree, flowCase.dimension) };
  },
  discretise(workspace, problem, { resolution, degree, defersBlocks }) {
    const [velocity, pressure] = [degree, degree - 1].map((own) => polynomials(problem.flowCase.dimension, own));
    return discretiseContinuously(
      workspace,
      problem,
      problem.meshAt(resolution),
      {
        velocity,
        pressure,
        bedPressure: velocity,
      },
      { defersBlocks },
    );
  },
};
