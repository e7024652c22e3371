import type { Workspace } from '../../../kernels/dense.js';
import { correctorOn, frameOf, triangleAround, type Basis } from '../../../offline/multiscale/basis.js';
import { buildOnThisThread } from '../../../offline/multiscale/job.js';
import type { Problem } from '../../problem.js';
import { discretiseContinuously } from '../continuous/discretise.js';
import { miniElements } from '../mini.js';
import { MINI } from '../parts/footprint.js';
import type { SchemeSettings, Scheme, DiscreteFlow, FlowValues } from '../scheme.js';
import { isSameLayout, layoutOf, multiscaleFor } from './method.js';
import { memo } from '../../../base/memo.js';
import { dot } from '../../../linalg/vector.js';
import { centroid, type Cell } from '../../../mesh/mesh.js';
import { FLUXES, STATES, type Fluxes } from '../../laws/fluxes.js';
import type { Upscaling, Setting } from '../continuous/setting.js';
import { gradientAt, locator } from '../../../fem/evaluate.js';
import { subdivide } from '../../../fem/sample.js';
import type { SampledFields } from '../../../mesh/sampled.js';
import { flowData } from '../parts/cellwise-flow.js';

// The fine field in the bed, from the coarse pressure P and the correctors V: p = P + V·(∇P − f), and v = −K (∇p − f)/μ.

type FlowInCell = (point: ArrayLike<number>) => FlowValues;

const MIDDLE = [[1 / 3, 1 / 3, 1 / 3]];

function flowIn({ problem, mesh, bedPressure }: Setting, basis: Basis, values: Float64Array, cell: number): FlowInCell {
  const { loads } = problem;
  const { fluid } = problem.flowCase;
  const middle = centroid(mesh.cells[cell]);
  const correctorAt = correctorOn(basis, triangleAround(basis.layout, middle));
  const [origin] = mesh.cells[cell].corners;
  const level = values[bedPressure.unknown(cell, 0)];
  const slope = gradientAt(bedPressure, values, { cell, points: MIDDLE });
  const [a, b] = slope.map((part, axis) => part - (loads.bed.force?.[axis](middle) ?? 0));
  return (point) => {
    const { value, gradient, middle: square } = correctorAt(point);
    const K = problem.bed.permeability(square);
    const x = -(a + gradient[0] * a + gradient[1] * b) / fluid.viscosity;
    const y = -(b + gradient[2] * a + gradient[3] * b) / fluid.viscosity;
    const coarse = level + slope[0] * (point[0] - origin[0]) + slope[1] * (point[1] - origin[1]);
    return { velocity: [K[0] * x + K[1] * y, K[2] * x + K[3] * y], pressure: coarse + value[0] * a + value[1] * b };
  };
}

/** The fluid's cells as the coarse flow has them, and then the fine triangles of each cell of the bed. */
function fineFields(
  { mesh, cells }: Setting,
  basis: Basis,
  coarse: SampledFields,
  flowOf: (cell: number) => FlowInCell,
): SampledFields {
  const [pointsPerCell, cornersPerCell] = [coarse.points.length / 3, coarse.triangles.length].map(
    (count) => count / mesh.cells.length,
  );
  const { layout } = basis;
  const fine = subdivide(layout.subdivisions);
  const [firstPoint, firstCorner] = [pointsPerCell, cornersPerCell].map((count) => count * cells.fluid.length);
  const points = new Float64Array(3 * (firstPoint + fine.points.length * cells.bed.length));
  const triangles = new Int32Array(firstCorner + fine.triangles.length * cells.bed.length);
  cells.fluid.forEach((cell, k) => {
    points.set(coarse.points.subarray(3 * pointsPerCell * cell, 3 * pointsPerCell * (cell + 1)), 3 * pointsPerCell * k);
    const corners = coarse.triangles.subarray(cornersPerCell * cell, cornersPerCell * (cell + 1));
    triangles.set(
      corners.map((point) => point + pointsPerCell * (k - cell)),
      cornersPerCell * k,
    );
  });
  cells.bed.forEach((cell, k) => {
    const { corner, steps } = frameOf(layout, triangleAround(layout, centroid(mesh.cells[cell])));
    const start = firstPoint + fine.points.length * k;
    fine.points.forEach((lambda, point) => {
      for (const axis of [0, 1])
        points[3 * (start + point) + axis] = corner[axis] + lambda[axis + 1] * layout.subdivisions * steps[axis];
    });
    const corners = fine.triangles.map((point) => start + point);
    triangles.set(steps[0] * steps[1] > 0 ? corners : corners.reverse(), firstCorner + corners.length * k);
  });

  const [velocity, pressure] = coarse.data.map(({ values }) => values);
  const data = flowData(points.length / 3, (point) => {
    if (point >= firstPoint) {
      const cell = cells.bed[Math.floor((point - firstPoint) / fine.points.length)];
      return [flowOf(cell)([points[3 * point], points[3 * point + 1]]), 'bed'];
    }
    const source = pointsPerCell * cells.fluid[Math.floor(point / pointsPerCell)] + (point % pointsPerCell);
    return [{ velocity: [velocity[3 * source], velocity[3 * source + 1]], pressure: pressure[source] }, 'fluid'];
  });
  return { points, triangles, data };
}

function fineFlow(setting: Setting, basis: Basis, values: Float64Array, coarse: DiscreteFlow): DiscreteFlow {
  const locate = locator(setting.mesh, 1);
  const flows = new Map<number, FlowInCell>();
  const flowOf = (cell: number): FlowInCell => memo(flows, cell, () => flowIn(setting, basis, values, cell));
  return {
    ...coarse,
    fields: () => fineFields(setting, basis, coarse.fields(), flowOf),
    at(point, region) {
      if (region === 'fluid') return coarse.at(point, region);
      const location = locate(point, region);
      return location && flowOf(location.cell)(point);
    },
  };
}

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
  return ready ?? buildOnThisThread(workspace, layout, problem.bed.permeability);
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
