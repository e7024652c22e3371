// How K changes with the threshold of a grey image, from the one solution. By Hadamard's formula, a wall that recedes by
// δ adds ∫ (∂u/∂n)² δ to ∫u. Here it moves by one voxel wherever a voxel's value is near the threshold.
import { stridesOf, type PoreImage } from '../../../geometry/pore-image.js';
import type { LayeredFlow } from '../coefficients.js';

/** The drag of a lone solid voxel in a stream of unit speed, in 3D, and roughly in 2D, where it depends on the pore. */
const LONE_DRAG = { 2: 6, 3: 12 };

/**
 * The change of ln K from one step of the threshold towards more pore. `near` has a bit for each voxel, and `energy` is
 * the flow's ∫u. On a staircase the gain is overrated and the loss underrated, so their mean is taken.
 */
export function thresholdEffect(
  { dimension, shape, pore }: PoreImage,
  near: Uint8Array,
  { layers, readLayer }: LayeredFlow,
  energy: number,
): number {
  const strides = stridesOf(shape);
  const area = pore.length / layers;
  const [velocity, pressure] = [new Float32Array(3 * area), new Float32Array(area)];
  const isNear = (voxel: number): boolean => ((near[Math.floor(voxel / 8)] >> (voxel % 8)) & 1) === 1;
  let [loss, gain] = [0, 0];

  function addVoxel(voxel: number, at: number, speedSquared: number): void {
    const closes = isNear(voxel);
    let [walls, newWalls] = [0, 0];
    for (let axis = 0; axis < dimension; axis++) {
      for (let side = -1; side <= 1; side += 2) {
        const neighbour = voxel + side * strides[axis];
        if (pore[neighbour] === 1 && !closes) continue;
        const place = (Math.floor(voxel / strides[axis]) % shape[axis]) + side;
        if (place < 0 || place >= shape[axis]) continue;
        if (pore[neighbour] === 1) {
          newWalls += isNear(neighbour) ? 0 : 1;
        } else {
          walls++;
          // The wall is half a voxel away, so its shear is twice the velocity along it.
          if (isNear(neighbour)) gain += 4 * (speedSquared - velocity[at + axis] ** 2);
        }
      }
    }
    // Each new wall stops a flow of about twice this voxel's, which lies half as far from the old wall.
    if (closes) loss += (walls > 0 ? 4 * newWalls : LONE_DRAG[dimension]) * speedSquared;
  }

  for (let layer = 0; layer < layers; layer++) {
    readLayer(layer, velocity, pressure);
    for (let voxel = layer * area, at = 0; at < 3 * area; voxel++, at += 3) {
      const speedSquared = velocity[at] ** 2 + velocity[at + 1] ** 2 + velocity[at + 2] ** 2;
      if (speedSquared > 0) addVoxel(voxel, at, speedSquared);
    }
  }
  return (loss + gain) / (2 * energy);
}
