import type { Region } from '../../geometry/case/case.js';
import type { PointData } from '../../mesh/sampled.js';
import type { FlowValues } from './scheme.js';

/** The arrays that every scheme writes for its sample points. */
export function flowData(count: number, sample: (point: number) => [FlowValues, Region]): PointData[] {
  const [velocity, pressure, region] = [3, 1, 1].map((components) => new Float64Array(components * count));
  for (let point = 0; point < count; point++) {
    const [values, name] = sample(point);
    velocity.set(values.velocity, 3 * point);
    pressure[point] = values.pressure;
    region[point] = Number(name === 'bed');
  }
  return [
    { name: 'velocity', components: 3, values: velocity },
    { name: 'pressure', components: 1, values: pressure },
    { name: 'region', components: 1, values: region },
  ];
}
