// Gauss–Seidel sweeps and residuals on a coarse level.
import { GRAPH_DIAGONAL, OVERFLOW_LINK, OVERFLOW_START, WEIGHTS, loadWeights } from './graph';
import { ALL_NODES, Level, NODE, addTo, entry, hasUnknown, invert } from './level';

/** The weights of the first of two slots that were loaded together. */
function firstOf(pair: v128): v128 {
  return i16x8.shuffle(i16x8.splat(0), pair, 0, 8, 1, 9, 2, 10, 3, 11);
}

function secondOf(pair: v128): v128 {
  return i16x8.shuffle(i16x8.splat(0), pair, 4, 12, 5, 13, 6, 14, 7, 15);
}

/** `sum` + Σ wᵢⱼ xⱼ over three slots. The first holds the nearest node, and so the newest value. */
function plusPulls(
  sum: v128,
  x: usize,
  first: v128,
  nearest: usize,
  second: v128,
  next: usize,
  third: v128,
  last: usize,
): v128 {
  sum = f32x4.add(sum, f32x4.add(f32x4.mul(third, v128.load(x + last)), f32x4.mul(second, v128.load(x + next))));
  return f32x4.add(sum, f32x4.mul(first, v128.load(x + nearest)));
}

function plusEarlier(sum: v128, record: usize, x: usize): v128 {
  const pair = v128.load(record, WEIGHTS);
  const third = firstOf(v128.load(record, WEIGHTS + 16));
  return plusPulls(
    sum,
    x,
    firstOf(pair),
    load<u32>(record),
    secondOf(pair),
    load<u32>(record, 4),
    third,
    load<u32>(record, 8),
  );
}

function plusLater(sum: v128, record: usize, x: usize): v128 {
  const first = secondOf(v128.load(record, WEIGHTS + 16));
  const pair = v128.load(record, WEIGHTS + 32);
  return plusPulls(
    sum,
    x,
    first,
    load<u32>(record, 12),
    firstOf(pair),
    load<u32>(record, 16),
    secondOf(pair),
    load<u32>(record, 20),
  );
}

/** `sum` + Σ wᵢⱼ xⱼ over the overflowing links to the nodes [from, to). */
// @inline
function plusOverflow(sum: v128, record: usize, overflow: usize, x: usize, from: usize, to: usize): v128 {
  const start = <usize>load<u32>(record, OVERFLOW_START);
  if (!start) return sum;
  for (let link = overflow + start, j: usize; (j = load<u32>(link)); link += OVERFLOW_LINK) {
    sum = f32x4.add(sum, f32x4.mul(loadWeights(link + 4), v128.load(x + select<usize>(j, 0, j - from < to - from))));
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
    if (backwards) sum = plusLater(plusEarlier(sum, record, x), record, x);
    else sum = plusEarlier(fromZero ? sum : plusLater(sum, record, x), record, x);
    v128.store(x + i, f32x4.mul(sum, invert(v128.load(record, GRAPH_DIAGONAL))));
  }
}

/**
 * A sweep over the nodes [from, to). With `fromZero`, x is taken as zero at all nodes that the sweep has not reached.
 */
// @noinline
export function sweepGraphForwards(level: Level, from: usize, to: usize, x: usize, b: usize, fromZero: bool): void {
  if (fromZero) sweep(level, from, to, x, b, false, true);
  else sweep(level, from, to, x, b, false, false);
}

// @noinline
export function sweepGraphBackwards(level: Level, from: usize, to: usize, x: usize, b: usize): void {
  sweep(level, to - NODE, from - NODE, x, b, true, false);
}

/** wᵢⱼ (xⱼ − own) over a pair of slots. Differences keep their digits where x is large and smooth. */
function inflows(pair: v128, first: usize, second: usize, own: v128): v128 {
  return f32x4.add(
    f32x4.mul(firstOf(pair), f32x4.sub(v128.load(first), own)),
    f32x4.mul(secondOf(pair), f32x4.sub(v128.load(second), own)),
  );
}

function plusWeights(sum: v128, pair: v128): v128 {
  return f32x4.add(f32x4.add(sum, firstOf(pair)), secondOf(pair));
}

/** Adds the residual b − A x of each of the nodes [from, to) to the right-hand side of its parent. */
export function restrictGraph(level: Level, from: usize, to: usize, x: usize, b: usize): void {
  const records = level.records;
  const parent = level.parent;
  const sums = level.coarseB;
  for (let i = from; i < to; i += NODE) {
    const record = records + i * 6;
    const own = v128.load(x + i);
    const first = v128.load(record, WEIGHTS);
    const second = v128.load(record, WEIGHTS + 16);
    const third = v128.load(record, WEIGHTS + 32);
    let sum = f32x4.add(v128.load(b + i), inflows(first, x + load<u32>(record), x + load<u32>(record, 4), own));
    sum = f32x4.add(sum, inflows(second, x + load<u32>(record, 8), x + load<u32>(record, 12), own));
    sum = f32x4.add(sum, inflows(third, x + load<u32>(record, 16), x + load<u32>(record, 20), own));
    // The weights are summed in the order of `weightSum`.
    let linked = plusWeights(plusWeights(f32x4.add(firstOf(first), secondOf(first)), second), third);
    const start = <usize>load<u32>(record, OVERFLOW_START);
    if (start) {
      for (let link = level.overflow + start; load<u32>(link); link += OVERFLOW_LINK) {
        const weights = loadWeights(link + 4);
        linked = f32x4.add(linked, weights);
        sum = f32x4.add(sum, f32x4.mul(weights, f32x4.sub(v128.load(x + load<u32>(link)), own)));
      }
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
    addTo(sums + entry(parent, i), plusLater(sum, record, x));
  }
}
