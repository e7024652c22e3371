import { stridesOf, voxelCount, type Triple } from '../../../geometry/pore-image.js';
import type { NodeVector } from '../../../kernels/voxel.js';
import type { StaggeredGrid } from './staggered-grid.js';
import type { FlowField, LayeredFlow } from '../coefficients.js';

/**
 * The flow of a unit body force along `direction`, as that of a pressure gradient, on the user's axes. The sample's
 * `size` and the grid's `unit` of length are in cell units. It can be read while `x` is in the workspace.
 */
export function layeredFlow(
  grid: StaggeredGrid,
  x: NodeVector,
  direction: number,
  axes: number[],
  size = grid.shape,
  unit = 1,
): LayeredFlow {
  const { shape } = grid;
  const isFlat = axes.length === 2;
  const area = shape[0] * shape[1];
  const stride = stridesOf(shape)[direction];
  const spacing = size.map((length, axis) => length / shape[axis]) as Triple;
  const onUserAxes = (triple: Triple): Triple => (isFlat ? [triple[0], triple[2], triple[1]] : [...triple]);
  return {
    axis: axes.indexOf(direction),
    shape: onUserAxes(shape),
    spacing: onUserAxes(spacing),
    layers: shape[2],
    readLayer(z, velocity, pressure) {
      grid.readLayer(x, z, velocity, pressure, NaN);
      for (let voxel = 0, at = 0; voxel < area; voxel++, at += 3) {
        if (Number.isNaN(pressure[voxel])) {
          pressure[voxel] = 0;
          continue;
        }
        const place = direction === 2 ? z : Math.floor(voxel / stride) % shape[direction];
        pressure[voxel] = pressure[voxel] * unit + (shape[direction] - place - 0.5) * spacing[direction];
        velocity[at] *= unit * unit;
        velocity[at + 1] = velocity[at + axes[1]] * unit * unit;
        velocity[at + 2] = isFlat ? 0 : velocity[at + 2] * unit * unit;
      }
    },
  };
}

/** A copy of a whole flow, which outlives the workspace. */
export function flowField({ axis, shape, spacing, layers, readLayer }: LayeredFlow): FlowField {
  const area = voxelCount(shape) / layers;
  const [velocity, pressure] = [3, 1].map((components) => new Float32Array(components * voxelCount(shape)));
  for (let z = 0; z < layers; z++) {
    readLayer(z, velocity.subarray(3 * area * z, 3 * area * (z + 1)), pressure.subarray(area * z, area * (z + 1)));
  }
  return { axis, shape, spacing, velocity, pressure };
}
