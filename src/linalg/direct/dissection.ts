import type { BlockMatrix } from '../block-matrix.js';

/** The blocks `order[start..end)`, cut in two again and again. */
export interface Part {
  start: number;
  end: number;
  halves: Part[];
}

export interface Dissection {
  order: Int32Array;
  root: Part;
}

/** A part whose blocks have no more rows than this, together, is one front. */
const LEAF_ROWS = 96;
/** The smaller half holds at least this fraction of the blocks. */
const LEAST_FRACTION = 0.25;
/** Parts with fewer blocks are cut along the axes only. */
const DIAGONAL_CUTS_FROM = 64;

/** For each block, the groups of unknowns that it shares. The unknowns of a group lie in the same blocks. */
interface Groups {
  start: Int32Array;
  members: Int32Array;
  /** Unknowns in each group. */
  weights: number[];
}

function findGroups({ workspace, size, blocks }: BlockMatrix, scales: Float64Array): Groups {
  // Equal sets of blocks give equal hashes. A collision can only make a cut less good.
  const hashes = workspace.zeros(Int32Array, size);
  const blockCounts = workspace.zeros(Int32Array, size);
  blocks.forEach(({ unknowns }, block) => {
    const mixed = Math.imul(block + 1, 0x9e3779b1);
    const key = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 2;
    for (let i = 0; i < unknowns.length; i++) {
      hashes[unknowns[i]] = (hashes[unknowns[i]] + key) & 0x3fffffff;
      blockCounts[unknowns[i]]++;
    }
  });

  const groupByHash = new Map<number, number>();
  const groupLedBy = workspace.scratch(Int32Array, size).fill(-1);
  const weights: number[] = [];
  for (let unknown = 0; unknown < size; unknown++) {
    if (blockCounts[unknown] < 2 || scales[unknown] === 0) continue;
    const group = groupByHash.get(hashes[unknown]);
    if (group === undefined) {
      groupByHash.set(hashes[unknown], weights.length);
      groupLedBy[unknown] = weights.push(1) - 1;
    } else {
      weights[group]++;
    }
  }

  const start = new Int32Array(blocks.length + 1);
  const members: number[] = [];
  blocks.forEach(({ unknowns }, block) => {
    for (let i = 0; i < unknowns.length; i++) if (groupLedBy[unknowns[i]] >= 0) members.push(groupLedBy[unknowns[i]]);
    start[block + 1] = members.length;
  });
  return { start, members: Int32Array.from(members), weights };
}

/** The blocks sorted along each axis, then along the two diagonals of the xy-plane. */
function sortAlongDirections({ blocks }: BlockMatrix, dimension: number): Int32Array[] {
  const measures = [
    ...Array.from({ length: dimension }, (_, axis) => (position: readonly number[]) => position[axis]),
    ([x, y]: readonly number[]) => x + y,
    ([x, y]: readonly number[]) => x - y,
  ];
  return measures.map((measure) => {
    const keys = blocks.map((block) => measure(block.position));
    return Int32Array.from(keys.map((_, block) => block).sort((a, b) => keys[a] - keys[b]));
  });
}

/**
 * Geometric nested dissection (George, 1973). A line sweeps each part in a few directions, and the cut is made where
 * it crosses the fewest unknowns; in a porous medium that finds the throats. A zero scale marks a fixed unknown.
 */
export function dissect(matrix: BlockMatrix, scales: Float64Array): Dissection {
  const { blocks } = matrix;
  const dimension = blocks[0]?.position.length ?? 2;
  const { start: groupStart, members, weights } = matrix.workspace.scope(() => findGroups(matrix, scales));
  const orders = sortAlongDirections(matrix, dimension);
  const lastSeen = new Int32Array(weights.length).fill(-1);
  const crossingChange = new Int32Array(blocks.length + 1);
  const inFirstHalf = new Uint8Array(blocks.length);
  const secondHalf = new Int32Array(blocks.length);

  /** The best place to cut order[start..end), by crossed unknowns over the balance of the halves. */
  function sweep(order: Int32Array, start: number, end: number): { place: number; cost: number } {
    crossingChange.fill(0, start, end + 1);
    for (let place = start; place < end; place++) {
      for (let k = groupStart[order[place]]; k < groupStart[order[place] + 1]; k++) {
        const group = members[k];
        if (lastSeen[group] >= 0) {
          crossingChange[lastSeen[group] + 1] += weights[group];
          crossingChange[place + 1] -= weights[group];
        }
        lastSeen[group] = place;
      }
    }
    const best = { place: start, cost: Infinity };
    let crossing = 1;
    for (let place = start; place < end; place++) {
      for (let k = groupStart[order[place]]; k < groupStart[order[place] + 1]; k++) lastSeen[members[k]] = -1;
      crossing += crossingChange[place];
      const fraction = (place - start) / (end - start);
      const cost = crossing / (fraction * (1 - fraction));
      if (fraction < LEAST_FRACTION || fraction > 1 - LEAST_FRACTION || cost >= best.cost) continue;
      best.place = place;
      best.cost = cost;
    }
    return best;
  }

  /** Moves the first half's blocks to the front, and keeps both halves sorted. */
  function partition(order: Int32Array, start: number, end: number): void {
    let kept = start;
    let moved = 0;
    for (let place = start; place < end; place++) {
      if (inFirstHalf[order[place]]) order[kept++] = order[place];
      else secondHalf[moved++] = order[place];
    }
    for (let i = 0; i < moved; i++) order[kept + i] = secondHalf[i];
  }

  function split(start: number, end: number): Part {
    let rows = 0;
    for (let place = start; place < end && rows <= LEAF_ROWS; place++) rows += blocks[orders[0][place]].unknowns.length;
    if (rows <= LEAF_ROWS || end - start === 1) return { start, end, halves: [] };

    const directions = end - start < DIAGONAL_CUTS_FROM ? orders.slice(0, dimension) : orders;
    const cuts = directions.map((order) => sweep(order, start, end));
    const best = cuts.reduce((cheapest, cut) => (cut.cost < cheapest.cost ? cut : cheapest));
    const order = directions[cuts.indexOf(best)];
    for (let place = start; place < end; place++) inFirstHalf[order[place]] = place < best.place ? 1 : 0;
    for (const other of directions) if (other !== order) partition(other, start, end);
    return { start, end, halves: [split(start, best.place), split(best.place, end)] };
  }

  return { root: split(0, blocks.length), order: orders[0] };
}
