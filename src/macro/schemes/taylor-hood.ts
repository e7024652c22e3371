import { polynomials } from '../../fem/elements.js';
import { discretiseContinuously } from './continuous/discretise.js';
import type { Scheme } from './scheme.js';

/** Taylor and Hood (1973) in the fluid, and a continuous pressure of the velocity's degree in the bed. */
export const taylorHood: Scheme = {
  degrees: [2, 8],
  steps: 96,
  takesMeshes: true,
  physics: ['inertia', 'time'],
  discretise: (workspace, problem, { resolution, degree }) =>
    discretiseContinuously(workspace, problem, problem.meshAt(resolution), {
      velocity: polynomials(2, degree),
      pressure: polynomials(2, degree - 1),
      head: polynomials(2, degree),
    }),
};
