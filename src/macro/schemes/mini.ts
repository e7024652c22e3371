import { linearWithBubble, polynomials, type Element } from '../../fem/elements.js';
import { discretiseContinuously } from './continuous/discretise.js';
import { MINI } from './parts/footprint.js';
import type { Scheme } from './scheme.js';

/** Arnold, Brezzi and Fortin (1984): a linear velocity with a bubble in each cell, and linear pressures. */
export const miniElements = (): Record<'velocity' | 'pressure' | 'bedPressure', Element> => ({
  velocity: linearWithBubble(),
  pressure: polynomials(2, 1),
  bedPressure: polynomials(2, 1),
});

export const mini: Scheme = {
  steps: 128,
  footprints: () => MINI,
  role: 'reproduces a paper',
  hasCurvedSlip: true,
  takes: ['inertia', 'time'],
  discretise: (workspace, problem, { resolution }) =>
    discretiseContinuously(workspace, problem, problem.meshAt(resolution), miniElements()),
};
