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
import { upscalingOf } from './upscaling.js';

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
