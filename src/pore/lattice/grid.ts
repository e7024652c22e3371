import { type ClusterFilter, type Clusters, PORE, SHUT, type VoxelGrid } from '../../geometry/clusters.js';
import type { Triple } from '../../geometry/pore-image.js';
import { type Cut, CutTable, type Edge } from './cuts.js';
import { alongAxis, opposite, type Stencil, stencilOf } from './stencil.js';

/** The mark of a pore voxel that has an entry in `cuts`. */
export const CUT = 16;
/** A node this fraction of a link from a wall lies in it. */
const ON_WALL = 1e-7;

export type { Cut, Edge };

/**
 * A geometry on cubic voxels, with a node at the centre of each. A link that leads into a solid voxel or out of the
 * grid, and has no cut, meets a resting wall half way.
 */
export class PoreGrid implements VoxelGrid {
  readonly stencil: Stencil;
  readonly cuts: CutTable;

  constructor(
    readonly shape: Triple,
    readonly marks: Uint8Array,
    /** Whether the grid is periodic along each of its two or three axes. */
    readonly periodic: boolean[],
    /** The edges of a voxel, and the low corner of the first, in the user's units. The flow takes a voxel as a cube. */
    readonly edges: readonly number[] = [1, 1, 1],
    readonly origin: readonly number[] = [0, 0, 0],
  ) {
    this.stencil = stencilOf(periodic.length);
    this.cuts = new CutTable(marks.length, this.stencil.size);
  }

  /** The grid's size, as messages give it. */
  get name(): string {
    return `lattice of ${this.shape.slice(0, this.stencil.dimension).join('×')}`;
  }

  get spacing(): number {
    return this.edges[0];
  }

  coordinatesOf(voxel: number): Triple {
    const [nx, ny] = this.shape;
    return [voxel % nx, Math.floor(voxel / nx) % ny, Math.floor(voxel / (nx * ny))];
  }

  /** The point at `fraction` of the link from a voxel's centre along direction q. */
  pointOf(voxel: number, q = 0, fraction = 0): number[] {
    const [at, c] = [this.coordinatesOf(voxel), this.stencil.directions[q]];
    return this.periodic.map((_, axis) => this.origin[axis] + this.edges[axis] * (at[axis] + 0.5 + fraction * c[axis]));
  }

  cutAt(voxel: number, q: number): Cut | undefined {
    const fraction = this.fractionAt(voxel, q);
    return fraction ? { fraction, edge: this.cuts.edgeAt(voxel, q) } : undefined;
  }

  /** Of two cuts on a link the nearer one holds, and of two as near the earlier one. */
  cut(voxel: number, q: number, cut: Cut): void {
    const known = this.fractionAt(voxel, q);
    if (!this.marks[voxel] || (known && known <= cut.fraction + 1e-9)) return;
    this.marks[voxel] |= CUT;
    this.cuts.set(voxel, q, cut);
    for (let axis = 0; axis < this.stencil.dimension; axis++) {
      if (q === alongAxis(axis, -1)) this.marks[voxel] |= SHUT << axis;
    }
  }

  /** Gives a condition to the low (−1) or the high (+1) side of the grid across an axis. */
  closeSide(axis: number, sign: number, edge: Edge): void {
    const { shape, stencil } = this;
    const stride = shape.slice(0, axis).reduce((size, length) => size * length, 1);
    const leaving = [...stencil.directions.keys()].filter((q) => stencil.directions[q][axis] === sign);
    const cut = { fraction: 0.5, edge };
    const first = sign > 0 ? stride * (shape[axis] - 1) : 0;
    for (let start = first; start < this.marks.length; start += stride * shape[axis]) {
      for (let voxel = start; voxel < start + stride; voxel++) for (const q of leaving) this.cut(voxel, q, cut);
    }
  }

  /** Whether the link between two neighbouring pore voxels is free from both ends. */
  isOpen(voxel: number, q: number, other: number): boolean {
    return !this.fractionAt(voxel, q) && !this.fractionAt(other, opposite(q));
  }

  /** A copy with only the chosen clusters. */
  keeping(clusters: Clusters, filter: ClusterFilter): PoreGrid {
    const { shape, marks } = this;
    const kept = new PoreGrid(shape, new Uint8Array(marks.length), this.periodic, this.edges, this.origin);
    const visitRow = clusters.select(filter);
    for (let row = 0, start = 0; start < marks.length; row++, start += shape[0]) {
      visitRow(row, (from, to) => kept.marks.set(marks.subarray(start + from, start + to), start + from));
    }
    kept.cuts.copyFrom(this.cuts);
    return kept;
  }

  countPores(): number {
    let count = 0;
    for (let voxel = 0; voxel < this.marks.length; voxel++) count += this.marks[voxel] & PORE;
    return count;
  }

  /** The fraction of a link that lies before its cut, or 0 if it has none. */
  private fractionAt(voxel: number, q: number): number {
    return this.marks[voxel] & CUT ? this.cuts.fractionAt(voxel, q) : 0;
  }
}

/** Cuts a line of nodes along direction q at a wall t steps on. `voxelAt` gives −1 for a step off the grid. */
export function cutLine(grid: PoreGrid, voxelAt: (step: number) => number, q: number, t: number, edge?: Edge): void {
  const [before, after] = [Math.ceil(t - ON_WALL) - 1, Math.floor(t + ON_WALL) + 1];
  if (after - before > 1 && voxelAt(before + 1) >= 0) grid.marks[voxelAt(before + 1)] = 0;
  if (voxelAt(before) >= 0) grid.cut(voxelAt(before), q, { fraction: Math.min(1, t - before), edge });
  if (voxelAt(after) >= 0) grid.cut(voxelAt(after), opposite(q), { fraction: Math.min(1, after - t), edge });
}
