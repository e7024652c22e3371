import { totalmem } from 'node:os';
import { ARENA_BYTES } from '../../kernels/arena.js';
import { stencilOf } from './stencil.js';

/** Anderson's method remembers as many cycles as fit, between these. */
const [LEAST_DEPTH, MOST_DEPTH] = [3, 6];
/** Of a population: two states, a link and a residual; and for each cycle remembered, two changes. */
const [BASE_BYTES, CYCLE_BYTES] = [24, 8];
/** Of a node: its aggregate, a force, and a share of the boundary's tables. */
const NODE_BYTES = 64;

/** Half of the machine is left to the image, the coarse model and the results. */
function budget(): number {
  return Math.min(ARENA_BYTES, Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2);
}

/** The most nodes that a lattice can have. */
export function maxNodes(dimension: number): number {
  return Math.floor(budget() / (NODE_BYTES + stencilOf(dimension).size * (BASE_BYTES + CYCLE_BYTES * LEAST_DEPTH)));
}

export function historyDepth(dimension: number, nodes: number): number {
  const spare = (budget() / nodes - NODE_BYTES) / stencilOf(dimension).size - BASE_BYTES;
  return Math.max(LEAST_DEPTH, Math.min(MOST_DEPTH, Math.floor(spare / CYCLE_BYTES)));
}
