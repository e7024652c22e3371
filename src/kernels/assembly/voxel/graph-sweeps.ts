// Gauss–Seidel sweeps and residuals on a coarse level.
import { GRAPH_DIAGONAL, OVERFLOW_LINK, OVERFLOW_START, WEIGHTS, loadWeights } from './graph';
import { ALL_NODES, Level, NODE, addTo, entry, hasUnknown, invert } from './level';

function pull(record: usize, slot: usize, x: usize): v128 {
  return f32x4.mul(loadWeights(record + WEIGHTS + (slot << 3)), v128.load(x + load<u32>(record + (slot << 2))));
}

/** `sum` + Σ wᵢⱼ xⱼ over three slots from `first` on. The first holds the nearest node, and so the newest value. */
function plusPulls(sum: v128, record: usize, first: usize, x: usize): v128 {
  sum = f32x4.add(sum, f32x4.add(pull(record, first + 2, x), pull(record, first + 1, x)));
  return f32x4.add(sum, pull(record, first, x));
}

/** `sum` + Σ wᵢⱼ xⱼ over the overflowing links to the nodes [from, to). */
// @inline
function plusOverflow(sum: v128, record: usize, overflow: usize, x: usize, from: usize, to: usize): v128 {
  const start = <usize>load<u32>(record, OVERFLOW_START);
  if (!start) return sum;
  for (let link = overflow + start, j: usize; (j = load<u32>(link)); link += OVERFLOW_LINK) {
    if (j >= from && j < to) sum = f32x4.add(sum, f32x4.mul(loadWeights(link + 4), v128.load(x + j)));
  }
  return sum;
}

// @inline
function sweep(level: Level, start: usize, end: usize, x: usize, b: usize, backwards: bool, fromZero: bool): void {
  const records = level.records;
  const overflow = level.overflow;
  for (let i = start; i != end; i += backwards ? -NODE : NODE) {
    const record = records + i * 6;
    let sum = plusOverflow(v128.load(b + i), record, overflow, x, 0, fromZero ? i : ALL_NODES);
    if (!fromZero) sum = plusPulls(sum, record, backwards ? 0 : 3, x);
    sum = plusPulls(sum, record, backwards ? 3 : 0, x);
    v128.store(x + i, f32x4.mul(sum, invert(v128.load(record, GRAPH_DIAGONAL))));
  }
}

/** A sweep over the nodes [from, to). With `fromZero`, x is taken as zero at all nodes that the sweep has not reached. */
export function sweepGraphForwards(level: Level, from: usize, to: usize, x: usize, b: usize, fromZero: bool): void {
  if (fromZero) sweep(level, from, to, x, b, false, true);
  else sweep(level, from, to, x, b, false, false);
}

export function sweepGraphBackwards(level: Level, from: usize, to: usize, x: usize, b: usize): void {
  sweep(level, to - NODE, from - NODE, x, b, true, false);
}

function slotWeights(record: usize, slot: usize): v128 {
  return loadWeights(record + WEIGHTS + (slot << 3));
}

/** `sum` + wᵢⱼ (xⱼ − own). Differences keep their digits where x is large and smooth. */
function plusInflow(sum: v128, weights: v128, link: usize, x: usize, own: v128): v128 {
  return f32x4.add(sum, f32x4.mul(weights, f32x4.sub(v128.load(x + load<u32>(link)), own)));
}

/** Adds the residual b − A x of each of the nodes [from, to) to the right-hand side of its parent. */
export function restrictGraph(level: Level, from: usize, to: usize, x: usize, b: usize): void {
  const records = level.records;
  const parent = level.parent;
  const sums = level.coarseB;
  for (let i = from; i < to; i += NODE) {
    const record = records + i * 6;
    const own = v128.load(x + i);
    let sum = v128.load(b + i);
    // The weights are summed in the order of `weightSum`.
    let linked = f32x4.splat(0);
    for (let slot: usize = 0; slot < 6; slot += 3) {
      const first = slotWeights(record, slot);
      const second = slotWeights(record, slot + 1);
      const third = slotWeights(record, slot + 2);
      linked = f32x4.add(f32x4.add(f32x4.add(linked, first), second), third);
      sum = plusInflow(sum, first, record + (slot << 2), x, own);
      sum = plusInflow(sum, second, record + (slot << 2) + 4, x, own);
      sum = plusInflow(sum, third, record + (slot << 2) + 8, x, own);
    }
    const start = <usize>load<u32>(record, OVERFLOW_START);
    for (let link = level.overflow + start; start && load<u32>(link); link += OVERFLOW_LINK) {
      linked = f32x4.add(linked, loadWeights(link + 4));
      sum = plusInflow(sum, loadWeights(link + 4), link, x, own);
    }
    const diagonal = v128.load(record, GRAPH_DIAGONAL);
    const leak = v128.and(f32x4.sub(diagonal, linked), hasUnknown(diagonal));
    addTo(sums + entry(parent, i), f32x4.sub(sum, f32x4.mul(leak, own)));
  }
}

/** The same as `restrictGraph` after a sweep from zero, which leaves only the pull of the later neighbours. */
export function restrictGraphAfterSweep(level: Level, from: usize, to: usize, x: usize): void {
  const records = level.records;
  const overflow = level.overflow;
  const parent = level.parent;
  const sums = level.coarseB;
  for (let i = from; i < to; i += NODE) {
    const record = records + i * 6;
    const sum = plusOverflow(f32x4.splat(0), record, overflow, x, i, ALL_NODES);
    addTo(sums + entry(parent, i), plusPulls(sum, record, 3, x));
  }
}
