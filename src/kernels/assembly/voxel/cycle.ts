// The two halves of a multigrid cycle on one slab. Each does all its work on a plane while that plane is in the cache.
// The sweeps are Gauss–Seidel within the slab, and take the halo as it was before them.
import { restrictGraph, restrictGraphAfterSweep, sweepGraphBackwards, sweepGraphForwards } from './graph-sweeps';
import { Grid, unknownLanes } from './grid';
import { restrictGrid, restrictGridAfterSweep, sweepGridBackwards, sweepGridForwards } from './grid-sweeps';
import { Level, NODE, accumulate, addTo, entry, firstNode, total } from './level';
import { fillSide, filledSide, hasWindow } from './residual-window';
import { clearNodes } from './vector';

function restrictPlane(level: Level, plane: i32, x: usize, b: usize, fromZero: bool): void {
  const from = firstNode(level, plane);
  const to = firstNode(level, plane + 1);
  if (level.isGrid) {
    if (fromZero) restrictGridAfterSweep(changetype<Grid>(level), from, to, x, b);
    else restrictGrid(changetype<Grid>(level), from, to, x, b);
  } else {
    if (fromZero) restrictGraphAfterSweep(level, from, to, x);
    else restrictGraph(level, from, to, x, b);
  }
}

/**
 * Sweeps forwards, and restricts the residual of all planes but the first and the last.
 * With `fromZero`, x is taken as zero, as it always is on the finest level. That level first adds `factor`
 * times `other` to b. The last level restricts nothing.
 */
export function descend(level: Level, x: usize, b: usize, fromZero: bool, factor: f32, other: usize): void {
  if (fromZero) clearNodes(NODE, firstNode(level, 0), x);
  clearNodes(level.coarseFirst, level.coarseEnd, level.coarseB);
  for (let plane = 0; plane < level.planes; plane++) {
    const from = firstNode(level, plane);
    const to = firstNode(level, plane + 1);
    const side = fillSide(level, plane, b);
    if (level.isGrid)
      sweepGridForwards(changetype<Grid>(level), from, to, x, side, factor, hasWindow(level) ? side : other);
    else sweepGraphForwards(level, from, to, x, b, fromZero);
    if (plane > 1 && level.parent) restrictPlane(level, plane - 1, x, filledSide(level, plane - 1, b), fromZero);
  }
}

/** Restricts the residual of the first plane and the last, once the halo holds the result of `descend`. */
// @noinline
export function restrictEnds(level: Level, x: usize, b: usize, fromZero: bool): void {
  const hasLowHalo = firstNode(level, 0) > NODE;
  const last = level.planes - 1;
  restrictPlane(level, 0, x, fillSide(level, 0, b), fromZero && !hasLowHalo);
  if (last > 0) restrictPlane(level, last, x, fillSide(level, last, b), fromZero);
}

function prolong(level: Level, fromPlane: i32, toPlane: i32, x: usize, factors: v128): void {
  const parent = level.parent;
  const correction = level.coarseX;
  const end = firstNode(level, toPlane);
  let i = firstNode(level, fromPlane);
  if (level.isGrid) {
    // The finest level has links to walls, where x must stay zero.
    for (const marks = changetype<Grid>(level).marks; i < end; i += NODE) {
      const change = f32x4.mul(factors, v128.load(correction + entry(parent, i)));
      addTo(x + i, v128.and(change, unknownLanes(load<u16>(marks + (i >> 3)))));
    }
  }
  for (; i < end; i += NODE) addTo(x + i, f32x4.mul(factors, v128.load(correction + entry(parent, i))));
}

/** Adds `weight` times the last lane of b to that of x in a plane, and returns bᵀx there. */
export function finishPlane(level: Level, plane: i32, x: usize, b: usize, weight: f32): f64 {
  const weights = f32x4(0, 0, 0, weight);
  let sums = f64x2.splat(0);
  for (let i = firstNode(level, plane), end = firstNode(level, plane + 1); i < end; i += NODE) {
    const given = v128.load(b + i);
    const sum = f32x4.add(v128.load(x + i), f32x4.mul(weights, given));
    v128.store(x + i, sum);
    sums = accumulate(sums, f32x4.mul(given, sum));
  }
  return total(sums);
}

/**
 * Adds the coarse solution to x, halo included, times `factor` or in the last lane `lastFactor`, and sweeps backwards.
 * On the finest level it then adds `lastLaneWeight` times the last lane of b to x, and returns bᵀx.
 */
export function ascend(level: Level, x: usize, b: usize, factor: f32, lastFactor: f32, lastLaneWeight: f32): f64 {
  const factors = f32x4(factor, factor, factor, lastFactor);
  const last = level.planes - 1;
  let product: f64 = 0;
  // The first plane may be linked to the last across a periodic side.
  prolong(level, -1, 1, x, factors);
  prolong(level, max(last, 1), last + 2, x, factors);
  for (let plane = last; plane >= 0; plane--) {
    const from = firstNode(level, plane);
    const to = firstNode(level, plane + 1);
    if (plane > 1) prolong(level, plane - 1, plane, x, factors);
    if (!level.isGrid) {
      sweepGraphBackwards(level, from, to, x, b);
      continue;
    }
    sweepGridBackwards(changetype<Grid>(level), from, to, x, fillSide(level, plane, b));
    if (plane < last) product += finishPlane(level, plane + 1, x, filledSide(level, plane + 1, b), lastLaneWeight);
  }
  return level.isGrid ? product + finishPlane(level, 0, x, filledSide(level, 0, b), lastLaneWeight) : 0;
}

/**
 * A whole W-cycle from a gathered level down, as `Multigrid` runs it. Such levels are too small to be worth a call
 * each.
 */
// @noinline
export function cycleGathered(level: Level, x: usize, b: usize, fromZero: bool, factor: f32, lastFactor: f32): void {
  descend(level, x, b, fromZero, 0, 0);
  if (!level.coarse) return;
  const coarse = changetype<Level>(level.coarse);
  restrictEnds(level, x, b, fromZero);
  cycleGathered(coarse, level.coarseX, level.coarseB, true, factor, lastFactor);
  if (coarse.coarse) cycleGathered(coarse, level.coarseX, level.coarseB, false, factor, lastFactor);
  ascend(level, x, b, coarse.coarse ? factor : 1, coarse.coarse ? lastFactor : 1, 0);
}
