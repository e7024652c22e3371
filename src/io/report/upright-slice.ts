import type { SampledFields } from '../../mesh/sampled.js';
import type { FlowAt } from './case-flow.js';

/** Rectangles along each side of the slice. */
const STEPS = 80;

export interface Slice {
  y: number;
  /** On the axes x and z. The velocity is (u, w, v). */
  fields: SampledFields;
}

function rangeOf({ points }: SampledFields, axis: number): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let k = axis; k < points.length; k += 3) [low, high] = [Math.min(low, points[k]), Math.max(high, points[k])];
  return [low, high];
}

/** The plane through the middle of a 3D flow that holds the x and z axes. */
export function uprightSlice(solid: SampledFields, flowAt: FlowAt): Slice {
  const [xs, ys, zs] = [0, 1, 2].map((axis) => rangeOf(solid, axis));
  const within = ([low, high]: number[], share: number): number => low + share * (high - low);
  const y = within(ys, 1 / 2);
  const [points, velocity, pressure] = [3, 3, 1].map((size) => new Float64Array(size * (STEPS + 1) ** 2));
  const isInside = Array.from(pressure, (_, k) => {
    const [x, z] = [within(xs, (k % (STEPS + 1)) / STEPS), within(zs, Math.floor(k / (STEPS + 1)) / STEPS)];
    const values = flowAt([x, y, z]);
    const [u, v, w] = values?.velocity ?? [0, 0, 0];
    points.set([x, z], 3 * k);
    velocity.set([u, w, v], 3 * k);
    pressure[k] = values?.pressure ?? 0;
    return values !== undefined;
  });
  const triangles = isInside.flatMap((_, k) => {
    const [right, above] = [k + 1, k + STEPS + 1];
    const isWhole = right % (STEPS + 1) > 0 && [k, right, above, above + 1].every((corner) => isInside[corner]);
    return isWhole ? [k, right, above + 1, k, above + 1, above] : [];
  });
  const data = [
    { name: 'velocity', components: 3, values: velocity },
    { name: 'pressure', components: 1, values: pressure },
  ];
  return { y, fields: { points, triangles: Int32Array.from(triangles), data } };
}
