import type { GridFields, NamedArray } from '../../geometry/grid-fields.js';
import type { StudyGroup } from './result.js';
import { isField, type FieldGrid } from './field-grid.js';
import { flattened } from './outputs.js';

/** The statistics of each whole field, as arrays named like "fields.u mean". NaN stands where there is none. */
export function fieldStatistics({ x, y, points }: FieldGrid, { statistics }: StudyGroup): GridFields {
  const array = (name: string, nested: unknown, change = (value: number) => value): NamedArray => ({
    name,
    components: 1,
    values: Float64Array.from(flattened(nested), (value) => (typeof value === 'number' ? change(value) : NaN)),
  });
  const size = points[0] * points[1];
  const data = Object.entries(statistics)
    .filter(([output, { mean }]) => isField(output) && flattened(mean).length === size)
    .flatMap(([output, { mean, variance, sobol = {} }]) => [
      array(`${output} mean`, mean),
      array(`${output} standard deviation`, variance, Math.sqrt),
      ...Object.entries(sobol).map(([input, { total }]) => array(`${output} total index of ${input}`, total)),
    ]);
  const pore = Uint8Array.from({ length: size }, (_, k) => Number(Number.isFinite(data.at(0)?.values[k])));
  const spacing = [x, y].map(([low, high], axis) => (high - low) / points[axis]);
  return {
    shape: [points[0], points[1], 1],
    spacing: [spacing[0], spacing[1], spacing[0]],
    origin: [x[0], y[0], 0],
    data: [{ name: 'pore', components: 1, values: pore }, ...data],
  };
}
