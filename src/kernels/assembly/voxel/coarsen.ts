// Aggregation: a coarse node is a connected piece of a block that is two nodes long on each axis whose bit is set in
// `axes`. No aggregate is shared between two slabs.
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
import { Grid, gridExcess, gridWeight, linked, marksOf, positionOf, unknownLanes } from './grid';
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

/** x | y << 16 of the block that holds a node. */
function blockOf(level: Level, node: usize, axes: i32): u32 {
  const position = level.isGrid
    ? <u32>positionOf(changetype<Grid>(level), node)
    : load<u32>(graphRecord(level, node), GRAPH_POSITION);
  return ((position & 0xffff) >> (axes & 1)) | ((position >> (16 + ((axes >> 1) & 1))) << 16);
}

// @inline
function rootOf(parent: usize, node: usize): usize {
  while (entry(parent, node) != node) node = entry(parent, node);
  return node;
}

/** Joins the sets of a node and an earlier neighbour, if that lies in the same block. `start` is the blocks' first node. */
function joinInBlock(level: Level, node: usize, other: usize, start: usize, axes: i32): void {
  if (other - start >= node - start) return;
  if (blockOf(level, other, axes) != blockOf(level, node, axes)) return;
  const parent = level.parent;
  const first = rootOf(parent, node);
  const second = rootOf(parent, other);
  setEntry(parent, max(first, second), min(first, second));
}

function joinEarlierNeighbours(level: Level, node: usize, start: usize, axes: i32): void {
  if (level.isGrid) {
    const grid = changetype<Grid>(level);
    joinInBlock(level, node, linked(grid, node, 0), start, axes);
    joinInBlock(level, node, linked(grid, node, 1), start, axes);
    joinInBlock(level, node, linked(grid, node, 2), start, axes);
    return;
  }
  const record = graphRecord(level, node);
  for (let slot: usize = 0; slot < 3; slot++) joinInBlock(level, node, load<u32>(record + (slot << 2)), start, axes);
  const listStart = <usize>load<u32>(record, OVERFLOW_START);
  for (let link = level.overflow + listStart; listStart && load<u32>(link); link += OVERFLOW_LINK) {
    joinInBlock(level, node, load<u32>(link), start, axes);
  }
}

/** Gives each node the offset of its aggregate within their coarse plane, and counts the aggregates of each such plane. */
export function findAggregates(level: Level, axes: i32, counts: usize): void {
  const parent = level.parent;
  const thickness = axes & 4 ? 2 : 1;
  for (let plane = 0; plane < level.planes; plane += thickness, counts += 4) {
    const start = firstNode(level, plane);
    const end = firstNode(level, min(plane + thickness, level.planes));
    for (let i = start; i < end; i += NODE) {
      setEntry(parent, i, i);
      joinEarlierNeighbours(level, i, start, axes);
    }
    // Each node points to an earlier one of its aggregate, or to itself.
    let fresh: usize = 0;
    for (let i = start; i < end; i += NODE) {
      const earlier = entry(parent, i);
      setEntry(parent, i, select(fresh, entry(parent, earlier), earlier == i));
      fresh += <usize>(earlier == i) * NODE;
    }
    store<u32>(counts, fresh / NODE);
  }
}

/** Turns the offsets of `findAggregates` into coarse nodes. `starts` has the coarse plane's first node for each plane. */
export function numberAggregates(level: Level, starts: usize): void {
  const parent = level.parent;
  setEntry(parent, 0, 0);
  for (let plane = -1; plane <= level.planes; plane++, starts += 4) {
    const start = <usize>load<u32>(starts);
    for (let i = firstNode(level, plane), end = firstNode(level, plane + 1); i < end; i += NODE) {
      setEntry(parent, i, entry(parent, i) + start);
    }
  }
}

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

/** Adds a link of the finest level. In a lane where the other end has no unknown it leaks, which node 0's sum collects. */
function addGridLink(
  grid: Grid,
  node: usize,
  direction: i32,
  own: usize,
  sums: usize,
  seenBy: usize,
  top: usize,
): usize {
  const other = linked(grid, node, direction);
  const weights = v128.and(gridWeight(grid, node, other, direction), unknownLanes(marksOf(grid, node)));
  const continues = unknownLanes(marksOf(grid, other));
  addTo(sums, v128.andnot(weights, continues));
  return addLink(own, entry(grid.parent, other), v128.and(weights, continues), sums, seenBy, top);
}

function addGridNode(grid: Grid, node: usize, own: usize, sums: usize, seenBy: usize, top: usize): usize {
  addTo(sums, gridExcess(grid, node));
  top = addGridLink(grid, node, 0, own, sums, seenBy, top);
  top = addGridLink(grid, node, 3, own, sums, seenBy, top);
  top = addGridLink(grid, node, 1, own, sums, seenBy, top);
  top = addGridLink(grid, node, 4, own, sums, seenBy, top);
  top = addGridLink(grid, node, 2, own, sums, seenBy, top);
  return addGridLink(grid, node, 5, own, sums, seenBy, top);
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
 * The rows of the Galerkin operator Pᵀ A P for this slab's aggregates. All its sums are of positive terms, so a singular
 * operator stays exactly singular. Returns the number of links.
 *
 * `span` holds three u32: the start and the end of the slab's part of the coarse overflow, and a place for the end that
 * it needs. If that lies further on, the rows are incomplete. `scratch` has room for 28 bytes a coarse node, and 4 a node.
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
