import type { Region } from '../../../model/case.js';
import type { PointData } from '../../../mesh/sampled.js';
import type { FlowValues } from '../scheme.js';

/** The arrays that every scheme writes for its sample points. `bed` numbers a list of beds from 1, and is 0 in the fluid. */
export function flowData(count: number, sample: (point: number) => [FlowValues, Region]): PointData[] {
  const [velocity, pressure, region] = [3, 1, 1].map((components) => new Float64Array(components * count));
  const inMatrix: PointData[] = [];
  let beds: PointData | undefined;
  for (let point = 0; point < count; point++) {
    const [values, name] = sample(point);
    velocity.set(values.velocity, 3 * point);
    pressure[point] = values.pressure;
    region[point] = Number(name === 'bed');
    if (values.bed !== undefined) {
      beds ??= { name: 'bed', components: 1, values: new Float64Array(count) };
      beds.values[point] = values.bed + 1;
    }
    if (!values.matrix) continue;
    inMatrix[0] ??= { name: 'matrixVelocity', components: 3, values: new Float64Array(3 * count) };
    inMatrix[1] ??= { name: 'matrixPressure', components: 1, values: new Float64Array(count).fill(NaN) };
    inMatrix[0].values.set(values.matrix.velocity, 3 * point);
    inMatrix[1].values[point] = values.matrix.pressure;
  }
  return [
    { name: 'velocity', components: 3, values: velocity },
    { name: 'pressure', components: 1, values: pressure },
    { name: 'region', components: 1, values: region },
    ...(beds ? [beds] : []),
    ...inMatrix,
  ];
}
