import { getHeapStatistics } from 'node:v8';
import { usableMemory } from '../../base/machine.js';
import { ARENA_BYTES } from '../../kernels/arena.js';
import { stencilOf } from './stencil.js';

/** Anderson's method remembers as many cycles as fit, between these. */
const [LEAST_DEPTH, MOST_DEPTH] = [3, 6];
/** Bytes for each population: two states, a link and a residual; and two changes for each cycle that is remembered. */
const [BASE_BYTES, CYCLE_BYTES] = [24, 8];
/** Bytes for each node: its aggregate, a force, and its part of the boundary's tables. */
const NODE_BYTES = 64;
/** Bytes of JavaScript heap for each link that a wall cuts, coarser lattices included; and for everything else. */
const [CUT_BYTES, OTHER_HEAP_BYTES] = [450, 2e8];

/** Half of the machine is left to the image, the coarse model and the results. */
function budget(): number {
  return Math.min(ARENA_BYTES, usableMemory() / 2);
}

/** The most nodes that a lattice can have. */
export function maxNodes(dimension: number): number {
  return Math.floor(budget() / (NODE_BYTES + stencilOf(dimension).size * (BASE_BYTES + CYCLE_BYTES * LEAST_DEPTH)));
}

/** The most links that the walls of a case can cut on a lattice. A Map holds 2²⁴ entries. */
export function maxCuts(): number {
  const heap = getHeapStatistics().heap_size_limit;
  return Math.min(2 ** 24, Math.max(heap / 4, heap - OTHER_HEAP_BYTES) / CUT_BYTES);
}

export function historyDepth(dimension: number, nodes: number): number {
  const spare = (budget() / nodes - NODE_BYTES) / stencilOf(dimension).size - BASE_BYTES;
  return Math.max(LEAST_DEPTH, Math.min(MOST_DEPTH, Math.floor(spare / CYCLE_BYTES)));
}

/** An error falls at most with this order, but for the luck of how the walls fall, which gains at most this factor. */
const [BEST_ORDER, LUCK] = [4, 3];

/** A lattice of so many voxels takes seconds. It is tried whatever the outlook, since a parabola is suddenly exact. */
export const CHEAP_VOXELS = 3e5;

/** Whether an error `excess` times the tolerance would miss it even on a lattice `ratio` times as fine. */
export function isOutOfReach(excess: number, ratio: number): boolean {
  return excess > LUCK * ratio ** BEST_ORDER;
}
