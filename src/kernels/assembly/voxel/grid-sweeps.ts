// Gauss–Seidel sweeps and residuals on the finest level. Each fast loop runs until it meets an irregular node. Arrays
// are held as addresses in locals, so that they stay in registers.
import {
  DIAGONAL,
  Grid,
  HIGH_Y,
  HIGH_Z,
  IRREGULAR,
  LOW_Y,
  LOW_Z,
  MOBILITY,
  PRESSURE_DIAGONAL,
  RECORD,
  STENCIL_CODE,
  gridExcess,
  gridWeight,
  linked,
  marksOf,
  plusDrag,
  recordOf,
  stencilOf,
  unknownLanes,
} from './grid';
import { ALL_NODES, NODE, addTo, entry } from './level';

/** The velocity lanes of `weights`, and in the pressure lane the mobility on a low face in `record`. */
function withMobility(weights: v128, record: usize, axis: usize): v128 {
  return v128.load16_lane(record + MOBILITY + (axis << 1), weights, 7);
}

function diagonalOf(stencil: usize, record: usize, drag: usize, node: usize): v128 {
  return v128.load32_lane(record + PRESSURE_DIAGONAL, plusDrag(v128.load(stencil, DIAGONAL), drag, node), 3);
}

function westWeights(stencil: usize, record: usize): v128 {
  return withMobility(v128.load(stencil), record, 0);
}

function eastWeights(stencil: usize, record: usize): v128 {
  return withMobility(v128.load(stencil, 48), record + RECORD, 0);
}

/** Σ wᵢⱼ xⱼ over the links towards −y and −z. */
function lowPull(stencil: usize, record: usize, x: usize): v128 {
  return f32x4.add(
    f32x4.mul(withMobility(v128.load(stencil, 16), record, 1), v128.load(x + load<u32>(record, LOW_Y))),
    f32x4.mul(withMobility(v128.load(stencil, 32), record, 2), v128.load(x + load<u32>(record, LOW_Z))),
  );
}

/** Σ wᵢⱼ xⱼ over the links towards +y and +z. */
function highPull(stencil: usize, record: usize, records: usize, x: usize): v128 {
  const north = <usize>load<u32>(record, HIGH_Y);
  const up = <usize>load<u32>(record, HIGH_Z);
  return f32x4.add(
    f32x4.mul(withMobility(v128.load(stencil, 64), records + (north << 1), 1), v128.load(x + north)),
    f32x4.mul(withMobility(v128.load(stencil, 80), records + (up << 1), 2), v128.load(x + up)),
  );
}

/** wᵢⱼ xⱼ for one link of any node. Neighbours from `limit` on count as zero. */
function pull(grid: Grid, node: usize, direction: i32, x: usize, limit: usize): v128 {
  const target = linked(grid, node, direction);
  const other = select<usize>(target, 0, target < limit);
  return f32x4.mul(gridWeight(grid, node, other, direction), v128.load(x + other));
}

function relaxNode(grid: Grid, node: usize, x: usize, b: usize, limit: usize): void {
  const alongX = f32x4.add(pull(grid, node, 0, x, limit), pull(grid, node, 3, x, limit));
  const alongY = f32x4.add(pull(grid, node, 1, x, limit), pull(grid, node, 4, x, limit));
  const alongZ = f32x4.add(pull(grid, node, 2, x, limit), pull(grid, node, 5, x, limit));
  const sum = f32x4.add(f32x4.add(v128.load(b + node), alongX), f32x4.add(alongY, alongZ));
  v128.store(x + node, f32x4.div(sum, diagonalOf(stencilOf(grid, node), recordOf(grid, node), grid.drag, node)));
}

/** Adds a multiple of the value at `other` to that at `address`, and returns the sum. */
function addMultiple(address: usize, factors: v128, other: usize): v128 {
  const sum = f32x4.add(v128.load(address), f32x4.mul(factors, v128.load(other)));
  v128.store(address, sum);
  return sum;
}

/** The new value of a node. The value just computed stays in a register, and enters last. */
function relaxed(sum: v128, diagonal: v128, latestWeights: v128, latest: v128): v128 {
  return f32x4.add(f32x4.div(sum, diagonal), f32x4.mul(f32x4.div(latestWeights, diagonal), latest));
}

/** Relaxes the nodes from `i` up, and returns the one at which it stops: `end`, or an irregular one. */
// @inline
function relaxUpwards(
  grid: Grid,
  i: usize,
  end: usize,
  x: usize,
  b: usize,
  factors: v128,
  other: usize,
  drag: usize,
): usize {
  const records = grid.records;
  const stencils = grid.stencils;
  for (let latest = v128.load(x + i - NODE); i != end; i += NODE) {
    const record = records + (i << 1);
    const code = <usize>load<u16>(record, STENCIL_CODE);
    if (code & IRREGULAR) break;
    const stencil = stencils + (code << 6);
    const sum = f32x4.add(addMultiple(b + i, factors, other + i), lowPull(stencil, record, x));
    latest = relaxed(sum, diagonalOf(stencil, record, drag, i), westWeights(stencil, record), latest);
    v128.store(x + i, latest);
  }
  return i;
}

/** The same from `i` down. */
// @inline
function relaxDownwards(grid: Grid, i: usize, end: usize, x: usize, b: usize, drag: usize): usize {
  const records = grid.records;
  const stencils = grid.stencils;
  for (let latest = v128.load(x + i + NODE); i != end; i -= NODE) {
    const record = records + (i << 1);
    const code = <usize>load<u16>(record, STENCIL_CODE);
    if (code & IRREGULAR) break;
    const stencil = stencils + (code << 6);
    const west = f32x4.mul(westWeights(stencil, record), v128.load(x + i - NODE));
    const sum = f32x4.add(
      f32x4.add(v128.load(b + i), west),
      f32x4.add(lowPull(stencil, record, x), highPull(stencil, record, records, x)),
    );
    latest = relaxed(sum, diagonalOf(stencil, record, drag, i), eastWeights(stencil, record), latest);
    v128.store(x + i, latest);
  }
  return i;
}

// @noinline
function relaxRegularUpwards(grid: Grid, i: usize, end: usize, x: usize, b: usize, factors: v128, other: usize): usize {
  if (grid.drag) return relaxUpwards(grid, i, end, x, b, factors, other, grid.drag);
  return relaxUpwards(grid, i, end, x, b, factors, other, 0);
}

// @noinline
function relaxRegularDownwards(grid: Grid, i: usize, end: usize, x: usize, b: usize): usize {
  if (grid.drag) return relaxDownwards(grid, i, end, x, b, grid.drag);
  return relaxDownwards(grid, i, end, x, b, 0);
}

/**
 * A sweep over the nodes [from, to), which takes x as zero at all nodes that it has not reached. It first adds `factor`
 * times `other` to b.
 */
export function sweepGridForwards(
  grid: Grid,
  from: usize,
  to: usize,
  x: usize,
  b: usize,
  factor: f32,
  other: usize,
): void {
  const factors = f32x4.splat(factor);
  for (let i = from; i < to; i += NODE) {
    i = relaxRegularUpwards(grid, i, to, x, b, factors, other);
    if (i == to) break;
    addMultiple(b + i, factors, other + i);
    relaxNode(grid, i, x, b, i);
  }
}

export function sweepGridBackwards(grid: Grid, from: usize, to: usize, x: usize, b: usize): void {
  for (let i = to; i > from;) {
    i = relaxRegularDownwards(grid, i - NODE, from - NODE, x, b);
    if (i >= from) relaxNode(grid, i, x, b, ALL_NODES);
  }
}

/** wᵢⱼ (xⱼ − own). Differences keep their digits where x is large and smooth. */
function inflow(grid: Grid, node: usize, direction: i32, x: usize, own: v128): v128 {
  const other = linked(grid, node, direction);
  return f32x4.mul(gridWeight(grid, node, other, direction), f32x4.sub(v128.load(x + other), own));
}

/** Adds the residual b − A x of each of the nodes [from, to) to the right-hand side of its parent. */
export function restrictGrid(grid: Grid, from: usize, to: usize, x: usize, b: usize): void {
  for (let i = from; i < to; i += NODE) {
    const own = v128.load(x + i);
    let sum = f32x4.sub(v128.load(b + i), f32x4.mul(gridExcess(grid, i), own));
    sum = f32x4.add(sum, f32x4.add(inflow(grid, i, 0, x, own), inflow(grid, i, 3, x, own)));
    sum = f32x4.add(sum, f32x4.add(inflow(grid, i, 1, x, own), inflow(grid, i, 4, x, own)));
    sum = f32x4.add(sum, f32x4.add(inflow(grid, i, 2, x, own), inflow(grid, i, 5, x, own)));
    addTo(grid.coarseB + entry(grid.parent, i), v128.and(sum, unknownLanes(marksOf(grid, i))));
  }
}

export function restrictRegular(grid: Grid, i: usize, end: usize, x: usize): usize {
  const records = grid.records;
  const stencils = grid.stencils;
  const parent = grid.parent;
  const sums = grid.coarseB;
  for (; i < end; i += NODE) {
    const record = records + (i << 1);
    const code = <usize>load<u16>(record, STENCIL_CODE);
    if (code & IRREGULAR) break;
    const stencil = stencils + (code << 6);
    const east = f32x4.mul(eastWeights(stencil, record), v128.load(x + i, NODE));
    addTo(sums + entry(parent, i), f32x4.add(east, highPull(stencil, record, records, x)));
  }
  return i;
}

/** The same as `restrictGrid` after a sweep from zero, which leaves only the pull of the later neighbours. */
export function restrictGridAfterSweep(grid: Grid, from: usize, to: usize, x: usize, b: usize): void {
  for (let i = from; i < to; i += NODE) {
    i = restrictRegular(grid, i, to, x);
    if (i < to) restrictGrid(grid, i, i + NODE, x, b);
  }
}
