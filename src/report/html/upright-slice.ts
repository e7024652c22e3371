import { pointWithin } from '../../geometry/box.js';
import type { SampledFields } from '../../mesh/sampled.js';
import { frameOf } from '../pictures/raster.js';
import type { FlowAt } from './case-flow.js';

/** Rectangles along each side of the slice. */
const STEPS = 80;

export interface Slice {
  y: number;
  /** On the axes x and z. The velocity is (u, w, v). */
  fields: SampledFields;
}

/** The plane through the middle of a 3D flow that holds the x and z axes. */
export function uprightSlice(solid: SampledFields, flowAt: FlowAt): Slice {
  const frame = frameOf(solid, 3);
  const [, y] = pointWithin(frame, [0, 1 / 2, 0]);
  const [points, velocity, pressure, beds] = [3, 3, 1, 1].map((size) => new Float64Array(size * (STEPS + 1) ** 2));
  const isInside = Array.from(pressure, (_, k) => {
    const [x, , z] = pointWithin(frame, [(k % (STEPS + 1)) / STEPS, 0, Math.floor(k / (STEPS + 1)) / STEPS]);
    const values = flowAt([x, y, z]);
    const [u, v, w] = values?.velocity ?? [0, 0, 0];
    points.set([x, z], 3 * k);
    velocity.set([u, w, v], 3 * k);
    pressure[k] = values?.pressure ?? 0;
    beds[k] = typeof values?.bed === 'number' ? values.bed + 1 : 0;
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
    ...(beds.some(Boolean) ? [{ name: 'bed', components: 1, values: beds }] : []),
  ];
  return { y, fields: { points, triangles: Int32Array.from(triangles), data } };
}
