// A coarse level. Most nodes have at most three links to earlier nodes and three to later ones, which fill the six
// slots of their record. Any others go to the overflow, as a list of (u32 neighbour, four bfloat16) that ends with node
// 0.
import { Level } from './level';

// The offsets in a node's record of 96 bytes, which starts with the six neighbours.
export const GRAPH_RECORD: usize = 96;
/** u32: where the node's list starts in the overflow, or 0. */
export const OVERFLOW_START = 24;
/** u32: x | y << 16. */
export const GRAPH_POSITION = 28;
export const GRAPH_DIAGONAL = 32;
/** Four bfloat16 for each slot. */
export const WEIGHTS = 48;

export const OVERFLOW_LINK: usize = 12;

export function graphRecord(level: Level, node: usize): usize {
  return level.records + node * 6;
}

export function loadWeights(address: usize): v128 {
  return i32x4.shl(v128.load16x4_u(address), 16);
}

export function storeWeights(address: usize, weights: v128): void {
  const halves = i32x4.shr_u(weights, 16);
  v128.store64_lane(address, i16x8.narrow_i32x4_u(halves, halves), 0);
}

/** The sum of a node's weights. Taken in one order everywhere, it equals the diagonal exactly where nothing leaks. */
export function weightSum(record: usize, overflow: usize): v128 {
  let sum = f32x4.splat(0);
  for (let slot: usize = 0; slot < 6; slot++) sum = f32x4.add(sum, loadWeights(record + WEIGHTS + (slot << 3)));
  const start = <usize>load<u32>(record, OVERFLOW_START);
  if (!start) return sum;
  for (let link = overflow + start; load<u32>(link); link += OVERFLOW_LINK) sum = f32x4.add(sum, loadWeights(link + 4));
  return sum;
}
