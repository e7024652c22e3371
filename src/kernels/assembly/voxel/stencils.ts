// A node's row of the operator follows from a few bits, its key. Nodes with the same key share one stencil, and a slab
// has only a few hundred of those.
import {
  DIAGONAL,
  EXCESS,
  FLOWS,
  Grid,
  HALF,
  IRREGULAR,
  LINKED_HIGH,
  PORE,
  STENCIL_CODE,
  WRAPS,
  linked,
  marksOf,
  recordOf,
} from './grid';
import { NODE, diagonalOrInfinity, endNode, firstNode } from './level';

/**
 * Whether the fast loops must leave a node out. They take its neighbours along x to be the nodes before and after it.
 */
function isIrregular(grid: Grid, node: usize): bool {
  const marks = marksOf(grid, node);
  if ((marks & (PORE | WRAPS | (1 << HALF))) != PORE) return true;
  // They also take the low neighbours to come first, which a periodic side upsets.
  if (linked(grid, node, 1) > node || linked(grid, node, 4) - 1 < node) return true;
  const precedesFace = (marksOf(grid, node + NODE) >> FLOWS) & ~grid.flatAxes & 1;
  return (precedesFace & (<i32>((marks & LINKED_HIGH) == 0))) != 0;
}

export function setKey(keys: usize, node: usize, key: u64): void {
  store<u64>(keys + (node >> 1), key);
}

/**
 * Gives each node the number of its stencil, from the u64 `keys` of the nodes. Lists the `distinct` keys, and stores
 * their number at `counted`, or 0 if they would fill more than half of `table`, a hash table of 2^`bits` u16.
 */
export function numberStencils(
  grid: Grid,
  keys: usize,
  distinct: usize,
  table: usize,
  bits: i32,
  counted: usize,
): void {
  const mask = (1 << bits) - 1;
  for (let slot = 0; slot <= mask; slot++) store<u16>(table + (slot << 1), 0);
  // Stencil 0 is that of the halo, which has no rows.
  store<u64>(distinct, 0);
  store<u32>(counted, 0);
  let count = 1;
  for (let i = firstNode(grid, 0), end = endNode(grid); i < end; i += NODE) {
    const key = load<u64>(keys + (i >> 1));
    let slot = <i32>(((key ^ (key >> 32)) * 0x9e3779b97f4a7800) >> (64 - bits));
    let number = <i32>load<u16>(table + (slot << 1));
    while (number && load<u64>(distinct + (number << 3)) != key) {
      slot = (slot + 1) & mask;
      number = load<u16>(table + (slot << 1));
    }
    if (!number) {
      if (2 * count > mask) return;
      number = count++;
      store<u16>(table + (slot << 1), number);
      store<u64>(distinct + (number << 3), key);
    }
    store<u16>(recordOf(grid, i), (number << 1) | (<i32>isIrregular(grid, i) * IRREGULAR), STENCIL_CODE);
  }
  store<u32>(counted, count);
}

/** Completes a stencil whose six weights are set. */
export function setExcess(stencil: usize, excess: v128): void {
  let diagonal = f32x4.splat(0);
  for (let direction = 0; direction < 6; direction++)
    diagonal = f32x4.add(diagonal, v128.load(stencil + (direction << 4)));
  v128.store(stencil, excess, EXCESS);
  v128.store(stencil, diagonalOrInfinity(f32x4.add(excess, diagonal)), DIAGONAL);
}
