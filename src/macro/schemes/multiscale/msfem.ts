import type { Workspace } from '../../../kernels/dense.js';
import type { Basis } from '../../../offline/multiscale/basis.js';
import { basisOf } from '../../../offline/multiscale/job.js';
import type { Problem } from '../../problem.js';
import { discretiseContinuously } from '../continuous/discretise.js';
import { miniElements } from '../mini.js';
import { MINI } from '../parts/footprint.js';
import type { SchemeSettings, Scheme } from '../scheme.js';
import { fineFlow } from './fine-flow.js';
import { isSameLayout, layoutOf, multiscaleFor } from './method.js';
import { memo } from '../../../base/memo.js';
import { dot } from '../../../linalg/vector.js';
import { centroid, type Cell } from '../../../mesh/mesh.js';
import { correctorOn, frameOf, triangleAround } from '../../../offline/multiscale/correctors.js';
import { FLUXES, STATES, type Fluxes } from '../../laws/fluxes.js';
import type { Upscaling } from '../continuous/setting.js';

// What the coarse problem takes from a basis.

/** The interface runs along the top of the bed's blocks. */
const UP = [0, 1];

/** The mean of the law along a triangle's top, where the pressure's slope is that of the basis: the coarse one × (1 + ∂V₁/∂x). */
function meanFluxes(problem: Problem, basis: Basis, triangle: number): Fluxes {
  const { subdivisions } = basis.layout;
  const { corner, steps } = frameOf(basis.layout, triangle);
  const correctorAt = correctorOn(basis, triangle);
  const samples = Array.from({ length: subdivisions }, (_, k) => {
    const point = [corner[0] + (k + 0.5) * steps[0], corner[1]];
    return { fluxes: problem.fluxesAt(point, UP), stretch: 1 + correctorAt(point).gradient[0] };
  });
  const mean = structuredClone(samples[0].fluxes);
  for (const flux of FLUXES) {
    for (const state of [...STATES, 'constant' as const]) {
      const factors = samples.map(({ fluxes }) => fluxes[flux][state][0][0] / subdivisions);
      // The constant is that of the bed's force, which acts with the slope.
      const followsSlope = state === 'bedPressureSlope' || state === 'constant';
      const weights = samples.map(({ stretch }) => (followsSlope ? stretch : 1));
      mean[flux][state] = [[dot(factors, weights)]];
    }
  }
  return mean;
}

function upscalingOf(problem: Problem, basis: Basis): Upscaling {
  const [tensors, fluxes] = [new Map<Cell, number[]>(), new Map<number, Fluxes>()];
  return {
    permeabilityIn: (cell) =>
      memo(tensors, cell, () => {
        const first = 4 * triangleAround(basis.layout, centroid(cell));
        return [...basis.effective.subarray(first, first + 4)];
      }),
    fluxesAt(point) {
      const triangle = triangleAround(basis.layout, point);
      return memo(fluxes, triangle, () => meanFluxes(problem, basis, triangle));
    },
  };
}

function basisFor(workspace: Workspace, problem: Problem, settings: SchemeSettings): Basis {
  const layout = layoutOf(problem, settings);
  const ready = settings.bases?.find((basis) => isSameLayout(basis.layout, layout));
  return ready ?? basisOf(workspace, layout, problem.bed.permeability);
}

/** MINI elements in the fluid, and one multiscale function for each vertex in the bed (Hong, Zhang, Zhao and Zheng, 2024). */
export const msfem: Scheme = {
  steps: 32,
  footprints: () => MINI,
  role: 'reproduces a paper',
  takes: ['inertia'],
  lacks: ['mesh', 'no-bed'],
  options: ['subdivisions', 'oversampling'],
  multiscaleFor,
  discretise(workspace, problem, settings) {
    const basis = basisFor(workspace, problem, settings);
    const mesh = problem.meshAt(settings.resolution);
    const coarse = discretiseContinuously(workspace, problem, mesh, miniElements(), {
      upscaling: upscalingOf(problem, basis),
    });
    return {
      ...coarse,
      flowOf: (values, solved) => fineFlow(coarse.setting, basis, values, coarse.flowOf(values, solved)),
    };
  },
};
