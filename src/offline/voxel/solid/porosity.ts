import { type Clusters, spanning } from '../../../geometry/clusters.js';
import type { SolidCell } from '../../../geometry/solid-field.js';

/** Consecutive Fibonacci numbers, which spread the lines evenly. */
const [LINE_STEP, LINES] = [28657, 46368];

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

  /** Counts a stretch of pore in a row of voxels. Its ends are shares of the period. */
  function addStretch(row: number, start: number, end: number): void {
    if (end <= start) return;
    const length = (end - start) / LINES;
    const middle = (nx * (start + end)) / 2;
    pore += length;
    visitCutOff(row, (from, to) => {
      if (from <= middle && middle < to) cutOff += length;
    });
  }

  for (let line = 0; line < LINES; line++) {
    const y = (line + 0.5) / LINES;
    const z = (((line * LINE_STEP) % LINES) + 0.5) / LINES;
    const row = Math.floor(y * ny) + ny * Math.floor(z * nz);
    let start = 0;
    for (const [from, to] of periodic.spans(0, [0, y * size[1], z * size[2]], 0, size[0])) {
      addStretch(row, start, Math.min(1, from / size[0]));
      start = Math.max(0, to / size[0]);
    }
    addStretch(row, start, 1);
  }
  return { porosity: pore, connectedPorosity: clusters.count(isConnected) > 0 ? pore - cutOff : 0 };
}
