import { FLOWS, Grid, PORE, faceVolumes, lanes, marksOf } from './grid';
import { Level, NODE, accumulate, firstNode, isPositive, neighbour, total } from './level';
import { gridPull } from './stencil';

const PRESSURE = 12;

/** y = S x with S = [A G; Gᵀ 0], where G is the gradient. Returns xᵀ S x, and stores nothing if y is 0. */
export function applyStokes(from: i32, to: i32, level: Level, grid: Grid, x: usize, y: usize): f64 {
  const links = level.links;
  const leak = level.leak;
  const inverse = level.inverse;
  const wx = level.weights;
  const wy = wx + level.bytes;
  const wz = wy + level.bytes;
  const reciprocal = v128.load(grid.reciprocal);
  let sums = f64x2.splat(0);
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    const own = v128.load(x + i);
    const viscous = f32x4.sub(
      f32x4.mul(v128.load(leak + i), own),
      inline.always(gridPull(f32x4.splat(0), links, wx, wy, wz, x, i, own, true)),
    );

    const row = links + i + (i >> 1);
    let lowPressures = v128.load32_zero(x + load<u32>(row), PRESSURE);
    lowPressures = v128.load32_lane(x + load<u32>(row, 4), lowPressures, 1, PRESSURE);
    lowPressures = v128.load32_lane(x + load<u32>(row, 8), lowPressures, 2, PRESSURE);
    const gradient = f32x4.mul(reciprocal, f32x4.sub(v128.load32_splat(x + i, PRESSURE), lowPressures));

    let highFaces = v128.load32_zero(x + load<u32>(row, 12));
    highFaces = v128.load32_lane(x + load<u32>(row, 16), highFaces, 1, 4);
    highFaces = v128.load32_lane(x + load<u32>(row, 20), highFaces, 2, 8);
    const inflows = f32x4.mul(reciprocal, f32x4.sub(own, highFaces));
    const inflow = f32x4.extract_lane(inflows, 0) + f32x4.extract_lane(inflows, 1) + f32x4.extract_lane(inflows, 2);

    const rows = f32x4.replace_lane(f32x4.add(viscous, gradient), 3, inflow);
    const product = v128.and(rows, isPositive(v128.load(inverse + i)));
    if (y) v128.store(y + i, product);
    sums = accumulate(sums, f32x4.mul(own, product));
  }
  return total(sums);
}

/** A unit body force along the axes whose bits are set. */
export function fillLoad(from: i32, to: i32, level: Level, grid: Grid, axes: i32, b: usize): void {
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    v128.store(b + i, v128.and(faceVolumes(marksOf(grid, i)), lanes(axes)));
  }
}

/** Gᵀ W G in the pressure lane. An open side holds the pressure at zero, so its faces leak. */
export function assembleMobility(from: i32, to: i32, level: Level, grid: Grid, mobility: usize): void {
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    if (!(marksOf(grid, i) & PORE)) continue;
    let leak: f32 = 0;
    let linked: f32 = 0;
    for (let direction = 0; direction < 6; direction++) {
      const axis = direction % 3;
      const j = neighbour(level, i, direction);
      const owner = direction < 3 ? i : j;
      if (j == i || !((marksOf(grid, owner) >> (FLOWS + axis)) & 1)) continue;
      const lane = owner + (axis << 2);
      const reciprocal = load<f32>(grid.reciprocal + (axis << 2));
      const measured = load<f32>(mobility + lane);
      const least = load<f32>(level.inverse + lane);
      const weight = select(measured, least, measured > least) * reciprocal * reciprocal;
      if (marksOf(grid, j) & PORE) {
        linked += weight;
        if (direction < 3) store<f32>(level.weights + axis * level.bytes + i, weight, PRESSURE);
      } else {
        leak += weight;
      }
    }
    store<f32>(level.leak + i, leak, PRESSURE);
    store<f32>(level.inverse + i, leak + linked > 0 ? 1 / (leak + linked) : 0, PRESSURE);
  }
}

/** Adds a multiple of the pressure of r to that of z, and returns rᵀz. */
export function addPressure(from: i32, to: i32, level: Level, factor: f32, r: usize, z: usize): f64 {
  const factors = f32x4(0, 0, 0, factor);
  let sums = f64x2.splat(0);
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    const residual = v128.load(r + i);
    const sum = f32x4.add(v128.load(z + i), f32x4.mul(factors, residual));
    v128.store(z + i, sum);
    sums = accumulate(sums, f32x4.mul(residual, sum));
  }
  return total(sums);
}
