// The fine field in the bed, from the coarse pressure P and the correctors V: p = P + V·(∇P − f), and v = −K (∇p − f)/μ.
import { memo } from '../../../base/memo.js';
import { gradientAt, locator } from '../../../fem/evaluate.js';
import { subdivide } from '../../../fem/sample.js';
import { centroid } from '../../../mesh/mesh.js';
import type { SampledFields } from '../../../mesh/sampled.js';
import type { Basis } from '../../../offline/multiscale/basis.js';
import { correctorOn, frameOf, triangleAround } from '../../../offline/multiscale/correctors.js';
import type { Setting } from '../continuous/setting.js';
import { flowData } from '../parts/flow-data.js';
import type { DiscreteFlow, FlowValues } from '../scheme.js';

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

export function fineFlow(setting: Setting, basis: Basis, values: Float64Array, coarse: DiscreteFlow): DiscreteFlow {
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
