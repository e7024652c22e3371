import { DisjointSets } from '../../base/disjoint-sets.js';
import { MAX_RANGES, type Range } from '../../base/team.js';
import { type Crossing, isOutlet } from './crossings.js';
import type { Lattice } from './lattice.js';

const NODES_PER_RANGE = 4000;

/** Numbers the sets 0, 1, … in the order of their least members, and returns how many there are. */
function numberSets(sets: DisjointSets, numbers: Int32Array): number {
  let count = 0;
  for (let member = 0; member < numbers.length; member++) {
    const least = sets.find(member);
    numbers[member] = least === member ? count++ : numbers[least];
  }
  return count;
}

/** The connected pieces of pore in cubic blocks of voxels, and the separate pores that those form. */
export class Aggregates {
  readonly count: number;
  /** The aggregate of each node, in the workspace. */
  readonly of: Int32Array;
  readonly sizes: Int32Array;
  /** Three coordinates each, in voxels. */
  readonly centres: Float64Array;
  /** Ranges of nodes that share no aggregate. */
  readonly ranges: Range[] = [];
  /** The pore of each aggregate; and for each pore, whether a boundary fixes its pressure. */
  readonly pores: Int32Array;
  readonly hasOutlet: Uint8Array;

  constructor(
    lattice: Lattice,
    crossings: readonly Crossing[],
    /** The edge of a block, in voxels. */
    readonly width: number,
  ) {
    const { nodes, voxels, grid, stencil } = lattice;
    const strides = [1, grid.shape[0], grid.shape[0] * grid.shape[1]];
    const coordinate = (node: number, axis: number): number =>
      Math.floor(voxels[node] / strides[axis]) % grid.shape[axis];
    const pieces = new DisjointSets(nodes);
    const between: number[] = [];
    for (let axis = 0; axis < stencil.dimension; axis++) {
      for (let node = 0; node < nodes; node++) {
        const next = lattice.neighbour(node, 2 * axis + 1);
        if (next > node && (coordinate(node, axis) + 1) % width > 0) pieces.join(node, next);
        else if (next >= 0) between.push(node, next);
      }
    }
    this.of = lattice.workspace.scratch(Int32Array, nodes);
    this.count = numberSets(pieces, this.of);

    const pores = new DisjointSets(this.count);
    for (let k = 0; k < between.length; k += 2) pores.join(this.of[between[k]], this.of[between[k + 1]]);
    this.pores = new Int32Array(this.count);
    this.hasOutlet = new Uint8Array(numberSets(pores, this.pores));
    for (const { node, faces } of crossings) {
      if (faces.some(({ edge }) => isOutlet(edge))) this.hasOutlet[this.poreOf(node)] = 1;
    }

    this.sizes = new Int32Array(this.count);
    this.centres = new Float64Array(3 * this.count);
    for (let node = 0; node < nodes; node++) {
      this.sizes[this.of[node]]++;
      for (let axis = 0; axis < 3; axis++) this.centres[3 * this.of[node] + axis] += coordinate(node, axis);
    }
    for (let k = 0; k < this.centres.length; k++) this.centres[k] /= this.sizes[Math.floor(k / 3)];

    const slab = (node: number): number => Math.floor(coordinate(node, stencil.dimension - 1) / width);
    const least = Math.max(NODES_PER_RANGE, nodes / (MAX_RANGES - 1));
    for (let node = 1, start = 0; node <= nodes; node++) {
      if (node < nodes && (node - start < least || slab(node) === slab(node - 1))) continue;
      this.ranges.push([start, node]);
      start = node;
    }
  }

  poreOf(node: number): number {
    return this.pores[this.of[node]];
  }
}
