// The operator of a coarse level, whose nodes are the aggregates of a finer one.
import { blockOf } from './aggregates';
import {
  GRAPH_DIAGONAL,
  GRAPH_POSITION,
  GRAPH_RECORD,
  OVERFLOW_LINK,
  OVERFLOW_START,
  WEIGHTS,
  graphRecord,
  loadWeights,
  storeWeights,
  weightSum,
} from './graph';
import { Grid, gridExcess, gridWeight, linked, marksOf, unknownLanes } from './grid';
import {
  Level,
  NODE,
  addTo,
  diagonalOrInfinity,
  endNode,
  entry,
  firstNode,
  hasUnknown,
  roundToHalf,
  setEntry,
} from './level';
import { clearNodes } from './vector';

/**
 * Adds the weights of a link to the sum for the aggregate at its end, and returns the new `top` of the list of such
 * aggregates. `seenBy` holds the last aggregate whose list each one has entered.
 */
function addLink(own: usize, other: usize, weights: v128, sums: usize, seenBy: usize, top: usize): usize {
  addTo(sums + other, weights);
  store<u32>(top, other);
  const isNew = entry(seenBy, other) != own;
  setEntry(seenBy, other, own);
  return top + ((<usize>isNew) << 2);
}

/**
 * Adds the two links of a node of the finest level along an axis. In a lane where the other end has no unknown a link
 * leaks, which node 0's sum collects.
 */
function addGridLinks(grid: Grid, node: usize, axis: i32, own: usize, sums: usize, seenBy: usize, top: usize): usize {
  const low = linked(grid, node, axis);
  const high = linked(grid, node, axis + 3);
  const unknowns = unknownLanes(marksOf(grid, node));
  const lowWeights = v128.and(gridWeight(grid, node, low, axis), unknowns);
  const highWeights = v128.and(gridWeight(grid, node, high, axis + 3), unknowns);
  const lowLanes = unknownLanes(marksOf(grid, low));
  const highLanes = unknownLanes(marksOf(grid, high));
  const lowParent = entry(grid.parent, low);
  const highParent = entry(grid.parent, high);
  addTo(sums, f32x4.add(v128.andnot(lowWeights, lowLanes), v128.andnot(highWeights, highLanes)));
  // As a rule one of the two stays within the aggregate, and adds nothing.
  const isLowOutside = ((<i32>(lowParent != own)) & (<i32>(lowParent != 0))) != 0;
  if ((<i32>isLowOutside) & (<i32>(highParent != own)) & (<i32>(highParent != 0))) {
    top = addLink(own, highParent, v128.and(highWeights, highLanes), sums, seenBy, top);
  }
  const outside = v128.bitselect(
    v128.and(lowWeights, lowLanes),
    v128.and(highWeights, highLanes),
    i32x4.splat(-(<i32>isLowOutside)),
  );
  return addLink(own, select(lowParent, highParent, isLowOutside), outside, sums, seenBy, top);
}

// @noinline
function addGridNode(grid: Grid, node: usize, own: usize, sums: usize, seenBy: usize, top: usize): usize {
  addTo(sums, gridExcess(grid, node));
  top = addGridLinks(grid, node, 0, own, sums, seenBy, top);
  top = addGridLinks(grid, node, 1, own, sums, seenBy, top);
  return addGridLinks(grid, node, 2, own, sums, seenBy, top);
}

function addGraphNode(level: Level, node: usize, own: usize, sums: usize, seenBy: usize, top: usize): usize {
  const record = graphRecord(level, node);
  const diagonal = v128.load(record, GRAPH_DIAGONAL);
  addTo(sums, v128.and(f32x4.sub(diagonal, weightSum(record, level.overflow)), hasUnknown(diagonal)));
  for (let slot: usize = 0; slot < 6; slot++) {
    const other = entry(level.parent, load<u32>(record + (slot << 2)));
    top = addLink(own, other, loadWeights(record + WEIGHTS + (slot << 3)), sums, seenBy, top);
  }
  const start = <usize>load<u32>(record, OVERFLOW_START);
  for (let link = level.overflow + start; start && load<u32>(link); link += OVERFLOW_LINK) {
    top = addLink(own, entry(level.parent, load<u32>(link)), loadWeights(link + 4), sums, seenBy, top);
  }
  return top;
}

/**
 * Writes the links of a coarse node to the aggregates in [list, top), and clears their sums. Overflowing links go from
 * `used` on, as far as `room` allows. Returns the new `used`.
 */
function writeLinks(coarse: Level, own: usize, list: usize, top: usize, sums: usize, used: usize, room: usize): usize {
  const record = graphRecord(coarse, own);
  const start = used;
  let earlier: usize = 0;
  let later: usize = 3;
  for (; list < top; list += 4) {
    const other = <usize>load<u32>(list);
    const weights = roundToHalf(v128.load(sums + other));
    v128.store(sums + other, f32x4.splat(0));
    const isEarlier = other < own;
    const slot = select(earlier, later, isEarlier);
    if (slot < select<usize>(3, 6, isEarlier)) {
      store<u32>(record + (slot << 2), other);
      storeWeights(record + WEIGHTS + (slot << 3), weights);
      earlier += <usize>isEarlier;
      later += <usize>!isEarlier;
      continue;
    }
    if (used + OVERFLOW_LINK <= room) {
      store<u32>(coarse.overflow + used, other);
      storeWeights(coarse.overflow + used + 4, weights);
    }
    used += OVERFLOW_LINK;
  }
  if (used == start) return used;
  if (used + 4 <= room) {
    store<u32>(coarse.overflow + used, 0);
    store<u32>(record, start, OVERFLOW_START);
  }
  return used + 4;
}

/**
 * The rows of the Galerkin operator Pᵀ A P for this slab's aggregates. All its sums are of positive terms, so a
 * singular operator stays exactly singular. Returns the number of links.
 *
 * `span` holds three u32: the start and the end of the slab's part of the coarse overflow, and a place for the end that
 * it needs. If that lies further on, the rows are incomplete. `scratch` has room for 28 bytes a coarse node, and 4 a
 * node.
 */
export function assembleCoarse(level: Level, coarse: Level, axes: i32, span: usize, scratch: usize): f64 {
  const coarseBytes = firstNode(coarse, coarse.planes + 1) + 4 * NODE;
  const sums = scratch;
  const seenBy = sums + coarseBytes;
  const firstMember = seenBy + (coarseBytes >> 2);
  const list = firstMember + (coarseBytes >> 2);
  const nextMember = list + (coarseBytes >> 2);
  clearNodes(sums, list, 0);
  for (let i = endNode(level) - NODE, first = firstNode(level, 0); i >= first; i -= NODE) {
    const own = entry(level.parent, i);
    setEntry(nextMember, i, entry(firstMember, own));
    setEntry(firstMember, own, i);
  }

  let used = <usize>load<u32>(span);
  let links: f64 = 0;
  for (let own = level.coarseFirst; own < level.coarseEnd; own += NODE) {
    setEntry(seenBy, 0, own);
    setEntry(seenBy, own, own);
    let top = list;
    for (let i = entry(firstMember, own); i; i = entry(nextMember, i)) {
      top = level.isGrid
        ? addGridNode(changetype<Grid>(level), i, own, sums, seenBy, top)
        : addGraphNode(level, i, own, sums, seenBy, top);
    }
    links += <f64>((top - list) >> 2);

    const record = graphRecord(coarse, own);
    clearNodes(0, GRAPH_RECORD, record);
    used = writeLinks(coarse, own, list, top, sums, used, load<u32>(span, 4));
    const diagonal = f32x4.add(weightSum(record, coarse.overflow), v128.load(sums));
    v128.store(record, diagonalOrInfinity(diagonal), GRAPH_DIAGONAL);
    store<u32>(record, blockOf(level, entry(firstMember, own), axes), GRAPH_POSITION);
    v128.store(sums, f32x4.splat(0));
    v128.store(sums + own, f32x4.splat(0));
  }
  store<u32>(span, used, 8);
  return links;
}
