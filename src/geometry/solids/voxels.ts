import type { Triple } from '../pore-image.js';
import type { SolidCell } from '../solid-field.js';

/** 1 where the centre of a voxel is pore, with x fastest, on a grid of `shape` voxels over the cell. */
export function poreVoxels({ size, periodic }: SolidCell, [nx, ny, nz]: Triple): Uint8Array {
  const pore = new Uint8Array(nx * ny * nz).fill(1);
  for (let line = 0; line < ny * nz; line++) {
    const [y, z] = [(line % ny) + 0.5, Math.floor(line / ny) + 0.5];
    const row = pore.subarray(line * nx, (line + 1) * nx);
    for (const span of periodic.spans(0, [0, (y * size[1]) / ny, (z * size[2]) / nz], 0, size[0])) {
      const [from, to] = span.map((x) => (x * nx) / size[0] - 0.5);
      row.fill(0, Math.max(0, Math.ceil(from)), Math.max(0, Math.floor(to) + 1));
    }
  }
  return pore;
}
