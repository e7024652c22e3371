import { gradientAt, locator, valueAt, type Location } from '../../../fem/evaluate.js';
import { sampleFields, subdivide } from '../../../fem/sample.js';
import type { SampledFields } from '../../../mesh/sampled.js';
import { flowData } from '../flow-data.js';
import type { Balance, DiscreteFlow, FlowValues } from '../scheme.js';
import type { Setting } from './setting.js';

export function evaluatedFlow(setting: Setting, values: Float64Array, balance: Balance): DiscreteFlow {
  const { problem, mesh, velocity, pressure, head } = setting;
  const { fluid, loads } = problem.flow;
  const { degree } = velocity.element;
  const locate = locator(mesh, degree);

  function valuesAt(location: Location, point: ArrayLike<number>): FlowValues {
    if (velocity.livesOn(location.cell)) {
      const components = [0, 1].map((component) => valueAt(velocity, values, location, component));
      return { velocity: components, pressure: valueAt(pressure, values, location) };
    }
    const K = problem.permeability(point);
    const [x, y] = gradientAt(head, values, location).map(
      (slope, axis) => (loads.bed.force?.[axis](point) ?? 0) - slope,
    );
    return {
      velocity: [(K[0] * x + K[1] * y) / fluid.viscosity, (K[2] * x + K[3] * y) / fluid.viscosity],
      pressure: valueAt(head, values, location),
    };
  }

  function fields(): SampledFields {
    const { points, triangles } = sampleFields(mesh, [], degree);
    const inCell = subdivide(degree).points.map((point) => [point]);
    const data = flowData(points.length / 3, (point) => {
      const location = { cell: Math.floor(point / inCell.length), points: inCell[point % inCell.length] };
      const region = velocity.livesOn(location.cell) ? 'fluid' : 'bed';
      return [valuesAt(location, points.subarray(3 * point, 3 * point + 2)), region];
    });
    return { points, triangles, data };
  }

  return {
    balance,
    fields,
    at(point, region) {
      const location = locate(point, region);
      return location && valuesAt(location, point);
    },
  };
}
