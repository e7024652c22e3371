import { gradientAt, valueAt, type Location } from '../../../fem/evaluate.js';
import type { Region } from '../../../geometry/case/case.js';
import { cellwiseFlow } from '../cellwise-flow.js';
import type { Balance, DiscreteFlow, FlowValues } from '../scheme.js';
import type { Setting } from './setting.js';

export function evaluatedFlow(setting: Setting, values: Float64Array, balance: Balance): DiscreteFlow {
  const { problem, mesh, velocity, pressure, head } = setting;
  const { fluid, loads } = problem.flow;

  function valuesAt(location: Location, region: Region, point: ArrayLike<number>): FlowValues {
    if (region === 'fluid') {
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

  return { ...cellwiseFlow(mesh, velocity.element.degree, valuesAt), balance };
}
