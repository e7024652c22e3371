import { gradientAt, valueAt, type Location } from '../../../fem/evaluate.js';
import type { Field } from '../../../fem/space.js';
import { listsBeds, type Region } from '../../../model/case.js';
import { bedNumber } from '../../meshes/coupled-mesh.js';
import { seepageVelocity } from '../../physics/forchheimer-law.js';
import { cellwiseFlow } from '../parts/cellwise-flow.js';
import type { Balance, DiscreteFlow, FlowValues } from '../scheme.js';
import { pressureOfBed, type Setting } from './setting.js';
import { justInside } from '../../../mesh/mesh.js';

export function evaluatedFlow(setting: Setting, values: Float64Array, balance: Balance): DiscreteFlow {
  const { problem, mesh, velocity, pressure, bedPressure, rockPressure } = setting;
  const { fluid } = problem.flowCase;
  const axes = [...Array(mesh.dimension).keys()];

  function valuesAt(location: Location, region: Region, point: ArrayLike<number>): FlowValues {
    const number = bedNumber(mesh, location.cell);
    if (velocity.livesOn(location.cell)) {
      const components = axes.map((component) => valueAt(velocity, values, location, component));
      const own = region === 'bed' ? pressureOfBed(setting, number) : pressure;
      return { velocity: components, pressure: valueAt(own, values, location) };
    }
    const bed = problem.beds[number];
    const { loads, matrix } = bed;
    const inside = justInside(mesh.cells[location.cell], point);
    const driveOf = (field: Field): number[] =>
      gradientAt(field, values, location).map((slope, axis) => (loads.force?.[axis](point) ?? 0) - slope);
    const inBed = {
      velocity: seepageVelocity(problem, bed, inside, driveOf(bedPressure)),
      pressure: valueAt(bedPressure, values, location),
    };
    if (!rockPressure || !matrix) return inBed;
    const mobility = matrix.permeability(inside) / fluid.viscosity;
    const seepage = driveOf(rockPressure).map((part) => mobility * part);
    return { ...inBed, matrix: { velocity: seepage, pressure: valueAt(rockPressure, values, location) } };
  }

  const withBed: typeof valuesAt = (location, region, point) => ({
    ...valuesAt(location, region, point),
    ...(region === 'bed' && { bed: bedNumber(mesh, location.cell) }),
  });
  return { ...cellwiseFlow(mesh, velocity.element.degree, listsBeds(problem) ? withBed : valuesAt), balance };
}
