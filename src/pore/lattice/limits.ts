import { usableMemory } from '../../base/machine.js';
import { ARENA_BYTES } from '../../kernels/arena.js';
import { HISTORY_BYTES } from './history.js';
import { stencilOf } from './stencil.js';
import { LINK_DOUBLES } from './walls.js';

// The sweeps run in one WebAssembly memory. All else may lie anywhere, so the machine's memory is its only limit.

/** Bytes in the sweeps' memory: for each population its value and its link; for each node its aggregate and a force. */
const [POPULATION_BYTES, NODE_BYTES, AXIS_BYTES] = [12, 4, 8];
/** Bytes elsewhere, for each node: its neighbours and its results, and those of the coarser lattices. */
const OTHER_NODE_BYTES = 128;
/** Bytes for each link that a wall cuts: in the sweeps' memory, and in the tables of this and the coarser lattices. */
const [LINK_BYTES, OTHER_LINK_BYTES] = [8 * LINK_DOUBLES, 200];
/** The fraction of the sweeps' memory that is planned with. The rest is for the domain's sides. */
const FILL = 0.95;
/** Left to the coarse model, the image and the system: this fraction of the machine and these bytes, up to half of it. */
const [SPARE_FRACTION, SPARE_BYTES] = [0.1, 3e9];

/** The fraction of the memory that a lattice takes: of the sweeps' own or of the machine's, whichever is fuller. */
export function memoryLoad(dimension: number, nodes: number, cuts: number): number {
  const { size } = stencilOf(dimension);
  const swept = nodes * (size * POPULATION_BYTES + NODE_BYTES + dimension * AXIS_BYTES) + cuts * LINK_BYTES;
  const other = nodes * (size * HISTORY_BYTES + OTHER_NODE_BYTES) + cuts * OTHER_LINK_BYTES;
  const machine = usableMemory();
  const budget = Math.max(machine / 2, (1 - SPARE_FRACTION) * machine - SPARE_BYTES);
  return Math.max(swept / (FILL * ARENA_BYTES), (swept + other) / budget);
}

/** The most nodes that a lattice with no interpolated walls can have. */
export function maxNodes(dimension: number): number {
  return Math.floor(1 / memoryLoad(dimension, 1, 0));
}

/** An error falls at most with this order, but for the luck of how the walls fall, which gains at most this factor. */
const [BEST_ORDER, LUCK] = [4, 3];

/** A lattice of so many voxels takes seconds. It is tried whatever the outlook, since a parabola is suddenly exact. */
export const CHEAP_VOXELS = 3e5;

/** Whether an error `excess` times the tolerance would miss it even on a lattice `ratio` times as fine. */
export function isOutOfReach(excess: number, ratio: number): boolean {
  return excess > LUCK * ratio ** BEST_ORDER;
}
