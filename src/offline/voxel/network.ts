import type { ClusterFilter, Clusters } from '../../geometry/clusters.js';
import { stridesOf, type Triple } from '../../geometry/pore-image.js';
import { conjugateGradients } from '../../linalg/krylov.js';
import type { KCycle } from '../../linalg/multigrid/k-cycle.js';
import { applyGraph, type WeightedGraph } from '../../linalg/multigrid/pairwise.js';

/** Voxels whose faces each have a conductivity of their own. */
export interface NetworkSpace {
  clusters: Clusters;
  /** The axes of the grid that the sample has. */
  axes: number[];
  isPeriodic: boolean[];
  /** The edges of a voxel, with a product of 1. */
  spacing: Triple;
  /** The conductivity of each low face, at `3 * voxel + axis`. Default: 1 between pores. */
  faces?: Float32Array;
}

/** A node that touches a side that is not periodic. `rise` is the distance to that side, with its sign. */
interface End {
  node: number;
  rise: number;
}

/**
 * Finite volumes for a scalar ψⱼ = xⱼ + χⱼ: a node for each voxel, and a link both ways through each face that conducts.
 * Unless axis j is periodic, χⱼ is zero on the two sides across it. Along an axis one voxel long a node links to itself.
 */
export class Network implements WeightedGraph {
  readonly voxels: Int32Array;
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  /** The conductance of each link. */
  readonly weights: Float32Array;
  readonly leaks: Float32Array;
  /** That of each link: −x, −y, −z, +x, +y, +z. */
  readonly directions: Uint8Array;
  /** By axis. */
  readonly ends: End[][] = [[], [], []];

  constructor(
    readonly space: NetworkSpace,
    filter: ClusterFilter,
  ) {
    const { clusters, axes } = space;
    const [nx, ny, nz] = clusters.grid.shape;
    const count = clusters.count(filter);
    const nodes = new Int32Array(nx * ny * nz).fill(-1);
    const voxels = (this.voxels = new Int32Array(count));
    const visitRow = clusters.select(filter);
    for (let row = 0, node = 0; row < ny * nz; row++) {
      visitRow(row, (from, to) => {
        for (let voxel = row * nx + from; voxel < row * nx + to; voxel++) voxels[(nodes[voxel] = node++)] = voxel;
      });
    }
    const room = 2 * axes.length * count;
    this.starts = new Int32Array(count + 1);
    this.neighbours = new Int32Array(room);
    this.weights = new Float32Array(room);
    this.directions = new Uint8Array(room);
    this.leaks = new Float32Array(count);
    this.link(nodes);
  }

  get size(): number {
    return this.voxels.length;
  }

  /** What xⱼ rises by along a link in each direction. */
  risesOf(axis: number): Float64Array {
    const rises = new Float64Array(6);
    [rises[axis], rises[axis + 3]] = [-this.space.spacing[axis], this.space.spacing[axis]];
    return rises;
  }

  /** The conductances to the sides on which χⱼ is zero. */
  leaksOf(axis: number): Float32Array {
    const leaks = new Float32Array(this.size);
    for (const { node } of this.ends[axis]) leaks[node] += this.conductanceToEnd(axis);
    return leaks;
  }

  /** What flows into each node where χⱼ = 0, through links with these weights. */
  loadOf(axis: number, weights = this.weights): Float64Array {
    const { starts, directions } = this;
    const [load, rises] = [new Float64Array(this.size), this.risesOf(axis)];
    for (let i = 0; i < load.length; i++) {
      for (let k = starts[i]; k < starts[i + 1]; k++) load[i] += weights[k] * rises[directions[k]];
    }
    for (const { node, rise } of this.ends[axis]) load[node] += this.conductanceToEnd(axis) * rise;
    return load;
  }

  /** ∫ σ ∇ψᵢ·∇ψⱼ in voxels, from χᵢ = x and χⱼ = y. Two different axes must be periodic. */
  energy(first: number, x: Float64Array, second = first, y = x): number {
    const { starts, neighbours, weights, directions } = this;
    const [xRises, yRises] = [this.risesOf(first), this.risesOf(second)];
    let sum = 0;
    for (let i = 0; i < x.length; i++) {
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        const direction = directions[k];
        if (direction < 3) continue;
        const other = neighbours[k];
        sum += weights[k] * (x[other] - x[i] + xRises[direction]) * (y[other] - y[i] + yRises[direction]);
      }
    }
    for (const { node, rise } of this.ends[first]) sum += this.conductanceToEnd(first) * (rise - x[node]) ** 2;
    return sum;
  }

  /** Σ (Δj)² for ψⱼ, where Δj is the change of the flux across a voxel along each axis. Its error grows with this. */
  fluxChanges(axis: number, x: Float64Array): number {
    const { starts, neighbours, weights, directions } = this;
    const [rises, inflows] = [this.risesOf(axis), new Float64Array(3)];
    const fromEnds = new Float64Array(x.length);
    for (const { node, rise } of this.ends[axis]) fromEnds[node] += this.conductanceToEnd(axis) * (rise - x[node]);
    let sum = 0;
    for (let i = 0; i < x.length; i++) {
      inflows.fill(0)[axis] = fromEnds[i];
      for (let k = starts[i]; k < starts[i + 1]; k++)
        inflows[directions[k] % 3] += weights[k] * (x[neighbours[k]] - x[i] + rises[directions[k]]);
      for (let across = 0; across < 3; across++) sum += (inflows[across] * this.space.spacing[across]) ** 2;
    }
    return sum;
  }

  /** Conjugate gradients for the periodic or insulated network. It improves x, and yields √(rᵀP⁻¹r) as it goes. */
  iterate(multigrid: KCycle, x: Float64Array, residual: Float64Array): Generator<number, void> {
    const into = (fill: (given: Float64Array, found: Float64Array) => void) => {
      const found = new Float64Array(this.size);
      return (given: Float64Array): Float64Array => (fill(given, found), found);
    };
    const operator = into((given, found) => applyGraph(this, given, found));
    const precondition = into((given, found) => multigrid.apply(given, found));
    return conjugateGradients(operator, precondition)(x, residual);
  }

  private conductanceToEnd(axis: number): number {
    return 2 / this.space.spacing[axis] ** 2;
  }

  private link(nodes: Int32Array): void {
    const { voxels, starts, neighbours, weights, directions } = this;
    const { clusters, axes, isPeriodic, spacing, faces } = this.space;
    const { shape } = clusters.grid;
    const strides = stridesOf(shape);
    let links = 0;
    for (let node = 0; node < voxels.length; node++) {
      const voxel = voxels[node];
      for (const axis of axes) {
        const place = Math.floor(voxel / strides[axis]) % shape[axis];
        for (let step = -1; step <= 1; step += 2) {
          const leaves = place + step < 0 || place + step === shape[axis];
          if (leaves && !isPeriodic[axis]) {
            this.ends[axis].push({ node, rise: (step * spacing[axis]) / 2 });
            continue;
          }
          const other = voxel + step * strides[axis] * (leaves ? 1 - shape[axis] : 1);
          const conductivity = faces ? faces[3 * (step < 0 ? voxel : other) + axis] : 1;
          if (nodes[other] < 0 || conductivity === 0) continue;
          neighbours[links] = nodes[other];
          weights[links] = conductivity / (spacing[axis] * spacing[axis]);
          directions[links++] = step < 0 ? axis : axis + 3;
        }
      }
      starts[node + 1] = links;
    }
  }
}
