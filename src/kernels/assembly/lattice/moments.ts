// Between populations and their moments, which are ρ and the three components of j: four f64 a group of nodes.
import { Populations } from './populations';
import { addSquare, total } from './vector';

/**
 * Adds `factor` times the moments of each node of the range to those of its group. No group spans two ranges. With no
 * `groups` each node is its own, counted from the start of the range.
 */
export function sumMoments(
  from: usize,
  to: usize,
  populations: Populations,
  groups: usize,
  factor: f64,
  moments: usize,
): void {
  const stencil = populations.stencil;
  const directions = populations.directions;
  const stride = populations.stride;
  for (let node = from; node < to; node++) {
    const rest = populations.values + 8 * node;
    let density = load<f64>(rest);
    let jx: f64 = 0;
    let jyz = f64x2.splat(0);
    for (let q: usize = 1; q < directions; q += 2) {
      const a = load<f64>(rest + stride * q);
      const b = load<f64>(rest + stride * q + stride);
      density += a + b;
      jx += (a - b) * load<f64>(stencil + 32 * q, 8);
      jyz = f64x2.add(jyz, f64x2.mul(f64x2.splat(a - b), v128.load(stencil + 32 * q, 16)));
    }
    const sums = moments + 32 * (groups ? <usize>load<u32>(groups + 4 * node) : node - from);
    store<f64>(sums, load<f64>(sums) + factor * density);
    store<f64>(sums, load<f64>(sums, 8) + factor * jx, 8);
    v128.store(sums, f64x2.add(v128.load(sums, 16), f64x2.mul(f64x2.splat(factor), jyz)), 16);
  }
}

/** Adds w (ρ + 3 c·j) to each node of the range, with the moments of its group. */
export function addEquilibria(from: usize, to: usize, populations: Populations, groups: usize, moments: usize): void {
  const stencil = populations.stencil;
  const directions = populations.directions;
  const stride = populations.stride;
  for (let node = from; node < to; node++) {
    const rest = populations.values + 8 * node;
    const own = moments + 32 * <usize>load<u32>(groups + 4 * node);
    const density = load<f64>(own);
    const jx = 3 * load<f64>(own, 8);
    const jy = 3 * load<f64>(own, 16);
    const jz = 3 * load<f64>(own, 24);
    store<f64>(rest, load<f64>(rest) + load<f64>(stencil) * density);
    for (let q: usize = 1; q < directions; q += 2) {
      const entry = stencil + 32 * q;
      const along = load<f64>(entry, 8) * jx + load<f64>(entry, 16) * jy + load<f64>(entry, 24) * jz;
      const slot = rest + stride * q;
      store<f64>(slot, load<f64>(slot) + load<f64>(entry) * (density + along));
      store<f64>(slot + stride, load<f64>(slot + stride) + load<f64>(entry) * (density - along));
    }
  }
}

/**
 * Writes four sums of squares over the range of pairs to `sums[pair that starts the range / pairsPerRange]`: the even
 * and the odd part of the populations, then those of their difference from `other`.
 */
export function compareParts(
  from: usize,
  to: usize,
  populations: Populations,
  other: usize,
  pairsPerRange: usize,
  sums: usize,
): void {
  const directions = populations.directions;
  const stride = populations.stride;
  const values = populations.values;
  let even = f64x2.splat(0);
  let odd = even;
  let evenChange = even;
  let oddChange = even;
  for (let pair = from; pair < to; pair++) {
    const rest = 16 * pair;
    for (let at = rest + stride; at < rest + stride * directions; at += 2 * stride) {
      const a = v128.load(values + at);
      const b = v128.load(values + at + stride);
      const aChange = f64x2.sub(a, v128.load(other + at));
      const bChange = f64x2.sub(b, v128.load(other + at + stride));
      even = addSquare(even, f64x2.add(a, b));
      odd = addSquare(odd, f64x2.sub(a, b));
      evenChange = addSquare(evenChange, f64x2.add(aChange, bChange));
      oddChange = addSquare(oddChange, f64x2.sub(aChange, bChange));
    }
  }
  const own = sums + 32 * (from / pairsPerRange);
  store<f64>(own, total(even));
  store<f64>(own, total(odd), 8);
  store<f64>(own, total(evenChange), 16);
  store<f64>(own, total(oddChange), 24);
}
