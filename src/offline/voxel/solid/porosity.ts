import { type Clusters, spanning } from '../../../geometry/clusters.js';
import type { SolidCell } from '../../../geometry/solid-field.js';

/** Consecutive Fibonacci numbers, which spread the lines evenly. */
const [LATTICE_STEP, LATTICE_LINES] = [28657, 46368];

/**
 * By exact lengths along a lattice of lines, which is far more accurate than counting voxels. A stretch of pore is
 * cut off if the voxel at its middle is.
 */
export function porositiesOf(cell: SolidCell, clusters: Clusters): { porosity: number; connectedPorosity: number } {
  const { size, periodic } = cell;
  const [nx, ny, nz] = clusters.grid.shape;
  const isConnected = spanning(0, 1, 2);
  const visitCutOff = clusters.select((sides) => !isConnected(sides));
  let [pore, cutOff] = [0, 0];
  for (let line = 0; line < LATTICE_LINES; line++) {
    const [y, z] = [line, (line * LATTICE_STEP) % LATTICE_LINES].map((step) => (step + 0.5) / LATTICE_LINES);
    const spans = periodic.spans(0, [0, y * size[1], z * size[2]], 0, size[0]);
    const ends = [0, ...spans.flat().map((x) => Math.min(1, Math.max(0, x / size[0]))), 1];
    for (let end = 0; end < ends.length; end += 2) {
      const length = (ends[end + 1] - ends[end]) / LATTICE_LINES;
      const middle = (nx * (ends[end] + ends[end + 1])) / 2;
      pore += length;
      visitCutOff(Math.floor(y * ny) + ny * Math.floor(z * nz), (from, to) => {
        if (from <= middle && middle < to) cutOff += length;
      });
    }
  }
  return { porosity: pore, connectedPorosity: clusters.count(isConnected) > 0 ? pore - cutOff : 0 };
}
