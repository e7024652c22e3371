import type { Triple } from './pore-image.js';

/** Union–find that also knows by how many periods each member lies from its root. */
class WindingSets {
  private readonly parent: Int32Array;
  private readonly shift: Int32Array;
  /** Of each root: bits of the axes along which its set meets its own periodic copy. */
  readonly winds: Uint8Array;

  /** The axes along which shifts are followed: all three, or none if no axis is periodic. */
  private readonly axes: number;

  constructor(count: number, hasPeriods: boolean) {
    this.axes = hasPeriods ? 3 : 0;
    this.parent = new Int32Array(count).fill(-1);
    this.shift = new Int32Array(this.axes * count);
    this.winds = new Uint8Array(count);
  }

  /** Leaves `member` pointing straight at its root. A root holds minus the size of its set. */
  find(member: number): number {
    const { parent, shift } = this;
    const above = parent[member];
    if (above < 0) return member;
    if (parent[above] < 0) return above;
    const root = this.find(above);
    for (let axis = 0; axis < this.axes; axis++) shift[3 * member + axis] += shift[3 * above + axis];
    return (parent[member] = root);
  }

  /** Joins a to b, which lies one period further along `wrapAxis` (or in the same period, for −1). */
  join(a: number, b: number, wrapAxis: number): void {
    const { parent, shift, winds } = this;
    const rootA = this.find(a);
    const rootB = this.find(b);
    const keepsA = parent[rootA] <= parent[rootB];
    const kept = keepsA ? rootA : rootB;
    const merged = keepsA ? rootB : rootA;
    for (let axis = 0; axis < this.axes; axis++) {
      const gap = shift[3 * a + axis] - shift[3 * b + axis] + (axis === wrapAxis ? 1 : 0);
      if (rootA !== rootB) shift[3 * merged + axis] = keepsA ? gap : -gap;
      else if (gap !== 0) winds[kept] |= 1 << axis;
    }
    if (rootA === rootB) return;
    winds[kept] |= winds[merged];
    parent[kept] += parent[merged];
    parent[merged] = kept;
  }
}

/** The mark of a pore voxel. */
export const PORE = 1;
/** `SHUT << axis` marks a pore voxel whose low face on that axis lets nothing through. */
export const SHUT = 2;

/** Marks at `x + nx * (y + ny * z)`. The `pore` of an image is such an array. */
export interface VoxelGrid {
  shape: Triple;
  marks: Uint8Array;
}

/** The stretches of connected pore along x, row by row. */
interface Runs {
  /** The first run of the row `y + ny * z`, and the end of the last. */
  rowStart: Int32Array;
  /** Each run's first x, and the x past its last. */
  ends: Uint16Array | Int32Array;
}

/** Four voxels whose marks are just `PORE`. */
const FOUR_PORES = 0x01010101 * PORE;

/** Appends the ends of the runs in the bytes [start, start + nx) from `top` on, and returns the new top. */
function findRunsInRow(plane: DataView, start: number, nx: number, ends: Runs['ends'], top: number): number {
  const end = start + nx;
  for (let at = start; at < end;) {
    while (at + 4 <= end && plane.getInt32(at, true) === 0) at += 4;
    while (at < end && plane.getUint8(at) === 0) at++;
    if (at === end) break;
    ends[top++] = at++ - start;
    while (at + 4 <= end && plane.getInt32(at, true) === FOUR_PORES) at += 4;
    while (at < end && (plane.getUint8(at) & (PORE | SHUT)) === PORE) at++;
    ends[top++] = at - start;
  }
  return top;
}

function findRuns({ shape: [nx, ny, nz], marks }: VoxelGrid): Runs {
  const rowStart = new Int32Array(ny * nz + 1);
  const Ends = nx < 2 ** 16 ? Uint16Array : Int32Array;
  let ends = new Ends(4 * nx);
  let top = 0;
  for (let z = 0; z < nz; z++) {
    const plane = new DataView(marks.buffer, marks.byteOffset + nx * ny * z, nx * ny);
    for (let y = 0; y < ny; y++) {
      if (top + 2 * nx > ends.length) {
        const larger = new Ends(2 * ends.length);
        larger.set(ends);
        ends = larger;
      }
      top = findRunsInRow(plane, nx * y, nx, ends, top);
      rowStart[y + ny * z + 1] = top / 2;
    }
  }
  return { rowStart, ends };
}

function joinRuns(grid: VoxelGrid, { rowStart, ends }: Runs, periodic: boolean[]): WindingSets {
  const { marks } = grid;
  const [nx, ny, nz] = grid.shape;
  const sets = new WindingSets(rowStart[ny * nz], periodic.includes(true));

  function joinRows(lowRow: number, row: number, axis: number, wrapAxis: number): void {
    let low = rowStart[lowRow];
    let high = rowStart[row];
    while (low < rowStart[lowRow + 1] && high < rowStart[row + 1]) {
      const end = Math.min(ends[2 * low + 1], ends[2 * high + 1]);
      let x = Math.max(ends[2 * low], ends[2 * high]);
      while (x < end && marks[row * nx + x] & (SHUT << axis)) x++;
      if (x < end) sets.join(low, high, wrapAxis);
      if (ends[2 * low + 1] === end) low++;
      else high++;
    }
  }

  for (let row = 0; row < ny * nz; row++) {
    const wrapsInX = periodic[0] && (marks[row * nx] & (PORE | SHUT)) === PORE && marks[row * nx + nx - 1] !== 0;
    if (wrapsInX) sets.join(rowStart[row + 1] - 1, rowStart[row], 0);
    if (row % ny > 0) joinRows(row - 1, row, 1, -1);
    else if (periodic[1]) joinRows(row + ny - 1, row, 1, 1);
    if (row >= ny) joinRows(row - ny, row, 2, -1);
    else if (periodic[2]) joinRows(row + ny * (nz - 1), row, 2, 2);
  }
  return sets;
}

/** Which clusters to take, given the bits of the sides −x, −y, −z, +x, +y, +z that each reaches. */
export type ClusterFilter = (sides: number) => boolean;

/** The clusters that lead from one side to the other along any of these axes. */
export function spanning(...axes: number[]): ClusterFilter {
  const pairs = axes.map((axis) => 0b1001 << axis);
  return (sides) => pairs.some((pair) => (sides & pair) === pair);
}

/**
 * The face-connected clusters of pore voxels. On a periodic axis, a cluster reaches both sides if it joins its own
 * copy along that axis, and otherwise neither.
 */
export class Clusters {
  private readonly runs: Runs;
  /** For each run, the sides that its cluster reaches. */
  private readonly sides: Uint8Array;
  private readonly voxelsBySides = new Float64Array(64);

  constructor(
    readonly grid: VoxelGrid,
    periodic: boolean[],
  ) {
    const [nx, ny, nz] = grid.shape;
    const { rowStart, ends } = (this.runs = findRuns(grid));
    const sets = joinRuns(grid, this.runs, periodic);
    const bounded = periodic.reduce((bits, wraps, axis) => (wraps ? bits : bits | (0b1001 << axis)), 0);

    const sides = (this.sides = sets.winds.map((axes) => axes * 0b1001));
    for (let row = 0; row < ny * nz; row++) {
      const y = row % ny;
      const z = (row - y) / ny;
      const ofRow = (y === 0 ? 2 : 0) | (z === 0 ? 4 : 0) | (y === ny - 1 ? 16 : 0) | (z === nz - 1 ? 32 : 0);
      for (let run = rowStart[row]; run < rowStart[row + 1]; run++) {
        const reached = (ofRow | (ends[2 * run] === 0 ? 1 : 0) | (ends[2 * run + 1] === nx ? 8 : 0)) & bounded;
        if (reached) sides[sets.find(run)] |= reached;
      }
    }
    for (let run = 0; run < sides.length; run++) {
      sides[run] = sides[sets.find(run)];
      this.voxelsBySides[sides[run]] += ends[2 * run + 1] - ends[2 * run];
    }
  }

  /** The voxels of the chosen clusters; by default, all pore voxels. */
  count(filter: ClusterFilter = () => true): number {
    return this.voxelsBySides.reduce((sum, voxels, sides) => (filter(sides) ? sum + voxels : sum), 0);
  }

  /** A function that visits the stretches [from, to) of the chosen clusters in the row `y + ny * z`. */
  select(filter: ClusterFilter): (row: number, visit: (from: number, to: number) => void) => void {
    const { rowStart, ends } = this.runs;
    const isChosen = Array.from(this.voxelsBySides, (_, sides) => filter(sides));
    return (row, visit) => {
      for (let run = rowStart[row]; run < rowStart[row + 1]; run++) {
        if (isChosen[this.sides[run]]) visit(ends[2 * run], ends[2 * run + 1]);
      }
    };
  }
}

export function percolates(clusters: Clusters, axis: number): boolean {
  return clusters.count(spanning(axis)) > 0;
}
