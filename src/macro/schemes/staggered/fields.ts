import type { Region } from '../../../model/case.js';
import type { SampledFields } from '../../../mesh/sampled.js';
import { flowData } from '../parts/flow-data.js';
import type { FlowValues } from '../scheme.js';
import type { Layout } from './layout.js';

/** Samples a flow at the grid's nodes. Each region has its own, so the jumps on the interface are drawn as they are. */
export function sampleGrid(
  layout: Layout,
  valuesIn: (region: Region, cell: number[], point: number[]) => FlowValues,
): SampledFields {
  const [columns, rows] = layout.counts;
  const numbers = new Int32Array(2 * (columns + 1) * (rows + 1)).fill(-1);
  const samples: { region: Region; cell: number[]; point: number[] }[] = [];
  const triangles: number[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const region = layout.region(0, column, row);
      if (!region) continue;
      const [a, b, c, d] = [0, 1, 2, 3].map((corner) => {
        const [i, j] = [column + (corner & 1), row + (corner >> 1)];
        const key = 2 * (i + (columns + 1) * j) + Number(region === 'bed');
        if (numbers[key] < 0)
          numbers[key] = samples.push({ region, cell: [column, row], point: layout.point(0, i, j, 0) }) - 1;
        return numbers[key];
      });
      triangles.push(a, b, d, a, d, c);
    }
  }
  const points = new Float64Array(3 * samples.length);
  samples.forEach(({ point }, k) => points.set(point, 3 * k));
  const data = flowData(samples.length, (k) => [
    valuesIn(samples[k].region, samples[k].cell, samples[k].point),
    samples[k].region,
  ]);
  return { points, triangles: Int32Array.from(triangles), data };
}
