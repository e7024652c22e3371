import type { InWorkspace } from '../../kernels/arena.js';
import type { Range } from '../../base/team.js';
import { type LatticeWorkspace, rangesOver } from '../../kernels/lattice.js';
import { CUT, type PoreGrid } from './grid.js';
import { alongAxis, opposite, type Stencil } from './stencil.js';

/** The fewest populations that are worth handing to a thread, and that are worth starting a thread for. */
const POPULATIONS_PER_RANGE = 40_000;
const POPULATIONS_PER_THREAD = 150_000;

/** The nodes on the pore voxels of a grid, in its order, with their links and their populations. */
export class Lattice {
  readonly stencil: Stencil;
  readonly nodes: number;
  readonly voxels: Int32Array;
  /** The node of each voxel, or −1 in the solid. */
  readonly nodeOf: Int32Array;
  /** For each node and each direction along an axis, the node that the link leads to, or −1. */
  readonly axisNeighbours: Int32Array;

  /** Departures from rest, direction by direction. An odd number of nodes is padded by a lone one. */
  readonly values: InWorkspace;
  /** The kernels' `Populations`. */
  readonly record: Uint32Array;
  readonly pairRanges: Range[];
  private readonly stride: number;
  private readonly links: Uint32Array;
  /** For each direction, its one or two parts along the axes. */
  readonly parts: number[][];

  constructor(
    readonly workspace: LatticeWorkspace,
    readonly grid: PoreGrid,
  ) {
    const { marks } = grid;
    const { size, directions, weights } = (this.stencil = grid.stencil);
    this.parts = directions.map((c) => c.flatMap((step, axis) => (step ? [alongAxis(axis, step)] : [])));
    this.nodes = grid.countPores();
    this.voxels = new Int32Array(this.nodes);
    this.nodeOf = new Int32Array(marks.length).fill(-1);
    for (let voxel = 0, node = 0; voxel < marks.length; voxel++) {
      if (marks[voxel]) this.voxels[(this.nodeOf[voxel] = node++)] = voxel;
    }
    this.axisNeighbours = this.findAxisNeighbours();

    const pairs = Math.ceil(this.nodes / 2);
    // An odd number of cache lines, so that the directions do not compete for the same places in the cache.
    this.stride = 8 * (Math.ceil(this.nodes / 8) | 1);
    this.values = workspace.zeros(Float64Array, this.stride * size);
    this.links = workspace.scratch(Uint32Array, 2 * pairs * (size - 1));
    const table = workspace.copy(
      Float64Array,
      directions.flatMap((c, q) => [weights[q], ...c]),
    );
    this.record = workspace.copy(Uint32Array, [
      this.values.byteOffset,
      this.links.byteOffset,
      table.byteOffset,
      size,
      8 * this.stride,
    ]);
    this.pairRanges = rangesOver(pairs, Math.ceil(POPULATIONS_PER_RANGE / (2 * size)));
    workspace.team.grow(this.values.length / POPULATIONS_PER_THREAD);

    for (let node = 0; node < 2 * pairs; node++) {
      for (let q = 1; q < size; q++) {
        const other = node < this.nodes ? this.neighbour(node, q) : -1;
        if (other < 0) this.lead(node, q, node, opposite(q));
        else this.lead(node, q, other, q);
      }
    }
  }

  /**
   * The node at the other end of a link, or −1 if the link meets a boundary. A diagonal is open only beside a way
   * along the axes, so that pores that touch at an edge stay apart.
   */
  neighbour(node: number, q: number): number {
    const { axisNeighbours, voxels, grid } = this;
    const count = 2 * this.stencil.dimension;
    if (q <= count) return axisNeighbours[count * node + q - 1];
    const first = this.parts[q][0] - 1;
    const second = this.parts[q][1] - 1;
    const viaFirst = axisNeighbours[count * node + first];
    const viaSecond = axisNeighbours[count * node + second];
    let other = viaFirst < 0 ? -1 : axisNeighbours[count * viaFirst + second];
    if (other < 0 && viaSecond >= 0) other = axisNeighbours[count * viaSecond + first];
    if (other < 0 || !((grid.marks[voxels[node]] | grid.marks[voxels[other]]) & CUT)) return other;
    return grid.isOpen(voxels[node], q, voxels[other]) ? other : -1;
  }

  /** Where a population stands in `values`. */
  index(node: number, q: number): number {
    return q * this.stride + node;
  }

  address(node: number, q: number): number {
    return this.values.byteOffset + 8 * this.index(node, q);
  }

  /** What leaves `node` along q arrives at `other` along `arriving`. The way back must be set to match. */
  lead(node: number, q: number, other: number, arriving: number): void {
    this.links[2 * ((node >> 1) * (this.stencil.size - 1) + opposite(q) - 1) + (node & 1)] = this.address(
      other,
      arriving,
    );
  }

  private findAxisNeighbours(): Int32Array {
    const { grid, voxels, nodeOf } = this;
    const count = 2 * this.stencil.dimension;
    const neighbours = new Int32Array(count * this.nodes).fill(-1);
    for (let axis = 0, stride = 1; 2 * axis < count; stride *= grid.shape[axis++]) {
      const last = grid.shape[axis] - 1;
      for (let node = 0; node < voxels.length; node++) {
        const voxel = voxels[node];
        const isLast = Math.floor(voxel / stride) % (last + 1) === last;
        if (isLast && !grid.periodic[axis]) continue;
        const next = isLast ? voxel - last * stride : voxel + stride;
        if (nodeOf[next] < 0 || !grid.isOpen(voxel, alongAxis(axis, 1), next)) continue;
        neighbours[count * node + 2 * axis] = nodeOf[next];
        neighbours[count * nodeOf[next] + 2 * axis + 1] = node;
      }
    }
    return neighbours;
  }
}
