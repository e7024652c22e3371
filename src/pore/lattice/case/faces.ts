import { wrap } from '../../../geometry/plane/point.js';
import { stridesOf } from '../../../geometry/pore-image.js';
import type { Side } from '../../../model/domain.js';
import { cutLine, type Edge, type PoreGrid } from '../grid.js';

/** A link that passes this close to a face's border, in voxels, meets the face. */
const ON_BORDER = 1e-9;

/** Cuts the links that meet a flat part of the domain's boundary. */
export function cutAtFace(grid: PoreGrid, { axis, within }: Side, edge: Edge): void {
  const { shape, origin, spacing, stencil, periodic } = grid;
  const strides = stridesOf(shape);
  // In these coordinates the nodes lie at whole numbers.
  const [low, high] = [within.low, within.high].map((corner) =>
    [0, 1, 2].map((k) => (k < corner.length ? (corner[k] - origin[k]) / spacing - 0.5 : 0)),
  );
  const [u, v] = [0, 1, 2].toSpliced(axis, 1);
  const start = [0, 0, 0].with(axis, Math.floor(low[axis]));
  const t = low[axis] - start[axis];

  stencil.directions.forEach((c, q) => {
    if (c[axis] !== 1) return;
    function voxelAt(steps: number): number {
      let voxel = 0;
      for (let k = 0; k < 3; k++) {
        const place = start[k] + steps * c[k];
        if ((place < 0 || place >= shape[k]) && (k === axis || !periodic[k])) return -1;
        voxel += strides[k] * wrap(place, shape[k]);
      }
      return voxel;
    }
    const first = (k: number): number => Math.ceil(low[k] - t * c[k] - ON_BORDER);
    const last = (k: number): number => Math.floor(high[k] - t * c[k] + ON_BORDER);
    for (start[v] = first(v); start[v] <= last(v); start[v]++) {
      for (start[u] = first(u); start[u] <= last(u); start[u]++) cutLine(grid, voxelAt, q, t, edge);
    }
  });
}
