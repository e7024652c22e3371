import { spreadOver, voxelCount } from '../../../geometry/pore-image.js';
import type { LayeredFlow } from '../coefficients.js';

/** The walls along the stack of layers are sampled in this many of them. */
const SAMPLED_LAYERS = 12;

/**
 * The drag on the no-slip sides of a sealed sample, as a fraction of the force that drives its fluid, which is 1 for
 * each of its `pores`. A wall lies half a voxel from the centre beside it, so its shear stress is twice that velocity over the voxel's edge.
 */
export function sideWallDrag(
  { axis, shape, spacing, layers, readLayer }: LayeredFlow,
  dimension: number,
  pores: number,
): number {
  const area = voxelCount(shape) / layers;
  const [width, height] = [shape[0], area / shape[0]];
  const [velocity, pressure] = [new Float32Array(3 * area), new Float32Array(area)];
  const stackAxis = dimension - 1;
  const [alongX, alongY, alongStack] = [0, 1, stackAxis].map((across) => 1 / spacing[across] ** 2);
  let drag = 0;

  function addLine(first: number, count: number, stride: number, weight: number): void {
    for (let k = 0; k < count; k++) drag += 2 * weight * velocity[3 * (first + k * stride) + axis];
  }

  const sampled = spreadOver([0, layers], dimension === 2 ? Infinity : SAMPLED_LAYERS);
  for (const layer of dimension === 2 && axis === 0 ? [] : sampled) {
    readLayer(layer, velocity, pressure);
    const weight = layers / sampled.length;
    if (axis !== 0) for (const x of [0, width - 1]) addLine(x, height, width, weight * alongX);
    if (axis !== 1 && dimension === 3) for (const y of [0, height - 1]) addLine(y * width, width, 1, weight * alongY);
  }
  for (const layer of axis === stackAxis ? [] : [0, layers - 1]) {
    readLayer(layer, velocity, pressure);
    addLine(0, area, 1, alongStack);
  }
  return drag / pores;
}
