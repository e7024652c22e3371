import type { Triple } from '../../../geometry/pore-image.js';
import type { NodeVector } from '../../../kernels/voxel.js';
import type { StaggeredGrid } from './staggered-grid.js';
import type { FlowField } from '../coefficients.js';

/**
 * The flow of a unit body force along `direction`, as that of a pressure gradient, on the user's axes. The sample's
 * `size` and the grid's `unit` of length are in cell units.
 */
export function flowField(
  grid: StaggeredGrid,
  x: NodeVector,
  direction: number,
  axes: number[],
  size = grid.shape,
  unit = 1,
): FlowField {
  const { shape } = grid;
  const voxels = shape[0] * shape[1] * shape[2];
  const stride = [1, shape[0], shape[0] * shape[1]][direction];
  const spacing = size.map((length, axis) => length / shape[axis]) as Triple;
  const velocity = new Float32Array(3 * voxels);
  const pressure = new Float32Array(voxels);
  const area = shape[0] * shape[1];
  const [layerVelocity, layerPressure] = [new Float32Array(3 * area), new Float32Array(area)];
  for (let z = 0; z < shape[2]; z++) {
    grid.readLayer(x, z, layerVelocity, layerPressure, NaN);
    for (let at = 0, voxel = z * area; at < area; at++, voxel++) {
      if (Number.isNaN(layerPressure[at])) continue;
      for (let component = 0; component < axes.length; component++) {
        velocity[3 * voxel + component] = layerVelocity[3 * at + axes[component]] * unit * unit;
      }
      const voxelsToOutlet = shape[direction] - (Math.floor(voxel / stride) % shape[direction]) - 0.5;
      pressure[voxel] = layerPressure[at] * unit + voxelsToOutlet * spacing[direction];
    }
  }
  const onUserAxes = (triple: Triple): Triple => (axes.length === 2 ? [triple[0], triple[2], triple[1]] : [...triple]);
  return { axis: axes.indexOf(direction), shape: onUserAxes(shape), spacing: onUserAxes(spacing), velocity, pressure };
}
