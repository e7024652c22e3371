// The sums over a potential from which its discretisation error follows: see `offline/voxel/conduction/image-error.ts`.
import { ENDS, OWN_PHASE, addLanes, conductivityAt, inflowBy, inflowFromEnd, riseAlong } from './conduction';
import { Grid, STENCIL_CODE, axisOf, linked, positionOf, recordOf } from './grid';
import { NODE, firstNode } from './level';

/** Each entry of the table is three f64, one for each lane. The planes come last: six directions for each place. */
const ENTRY: usize = 24;
const INTERIOR: usize = 0;
const WALLS: usize = ENTRY;
const CONTACTS: usize = 2 * ENTRY;
const PLANES: usize = 3 * ENTRY;

function keyOf(grid: Grid, node: usize, keys: usize): u64 {
  return load<u64>(keys + (((<usize>load<u16>(recordOf(grid, node), STENCIL_CODE)) >> 1) << 3));
}

function square(values: v128): v128 {
  return f32x4.mul(values, values);
}

function scaled(values: v128, factor: f64): v128 {
  return f32x4.mul(values, f32x4.splat(<f32>factor));
}

/** The flux per area that enters a node from one direction. */
function fluxFrom(grid: Grid, node: usize, ends: i32, direction: i32, x: usize): v128 {
  const reciprocal = load<f32>(grid.reciprocal + (axisOf(direction) << 2));
  const edge = f32x4.splat(reciprocal > 0 ? 1 / reciprocal : 0);
  if ((ends >> direction) & 1) return f32x4.mul(inflowFromEnd(grid, node, ends, direction, x), edge);
  return f32x4.mul(inflowBy(grid, node, direction, x), edge);
}

function otherPhaseBit(key: u64, direction: i32): i32 {
  return (<i32>((((key >> (direction << 3)) ^ (key >> OWN_PHASE)) & 255) != 0)) << direction;
}

/** The bits of the directions in which a node meets another phase within the sample. */
function wallsOf(grid: Grid, key: u64): i32 {
  const low = otherPhaseBit(key, 0) | otherPhaseBit(key, 1) | otherPhaseBit(key, 2);
  const high = otherPhaseBit(key, 3) | otherPhaseBit(key, 4) | otherPhaseBit(key, 5);
  return (low | high) & ~(<i32>(key >> ENDS)) & ~(grid.flatAxes * 0b1001);
}

/**
 * Two good conductors that touch along an edge of a poor voxel. Voxels give that contact the conductance of the poor
 * phase, while that of a chequerboard is the geometric mean of the two (Keller, 1964).
 */
function contactEnergy(grid: Grid, node: usize, better: i32, x: usize, keys: usize, conductivities: usize): v128 {
  const key = keyOf(grid, node, keys);
  const own = conductivityAt(key, OWN_PHASE, conductivities);
  let sum = f32x4.splat(0);
  // The first neighbour lies in the node's plane, since the halo has no keys.
  for (let firsts = better & 0b011011; firsts; firsts &= firsts - 1) {
    const first = ctz(firsts);
    const firstKey = keyOf(grid, linked(grid, node, first), keys);
    const good = conductivityAt(firstKey, OWN_PHASE, conductivities);
    for (let seconds = better & (axisOf(first) == 0 ? 0b110110 : 0b100100); seconds; seconds &= seconds - 1) {
      const second = ctz(seconds);
      const least = min(good, conductivityAt(key, second << 3, conductivities));
      if (conductivityAt(firstKey, second << 3, conductivities) >= least) continue;
      const drop = f32x4.sub(riseAlong(grid, node, first, x), riseAlong(grid, node, second, x));
      sum = f32x4.add(sum, scaled(square(drop), (sqrt(least * own) - own) / 2));
    }
  }
  return sum;
}

/**
 * Adds to its plane what the energy gains as a wall moves by a voxel into the poorer phase: (σ − σ′) g² + (1/σ′ − 1/σ) j²,
 * with g the gradient along the wall and j the flux through it. `squares` is the node's squared flux.
 */
function measureInterfaces(
  grid: Grid,
  node: usize,
  plane: i32,
  squares: v128,
  x: usize,
  keys: usize,
  conductivities: usize,
  sums: usize,
): void {
  const key = keyOf(grid, node, keys);
  const own = conductivityAt(key, OWN_PHASE, conductivities);
  let better = 0;
  for (let walls = wallsOf(grid, key); walls; walls &= walls - 1) {
    const direction = ctz(walls);
    const other = conductivityAt(key, direction << 3, conductivities);
    better |= (<i32>(other > own)) << direction;
    if (other > own) continue;
    let gain = scaled(squares, (own - other) / (own * own));
    if (other > 0) gain = f32x4.add(gain, scaled(square(fluxFrom(grid, node, 0, direction, x)), 1 / other - 1 / own));
    const axis = axisOf(direction);
    const place = axis == 2 ? grid.firstPlane + plane : (positionOf(grid, node) >>> (axis << 4)) & 0xffff;
    addLanes(sums + PLANES + ENTRY * <usize>(6 * place + direction), gain);
  }
  if (better) addLanes(sums + CONTACTS, contactEnergy(grid, node, better, x, keys, conductivities));
}

/** Adds to the table `sums`. Its first two entries sum (Δj)²/σ, where Δj is the change of the flux across a voxel. */
export function measureConduction(grid: Grid, x: usize, keys: usize, conductivities: usize, sums: usize): void {
  for (let plane = 0; plane < grid.planes; plane++) {
    let interior = f32x4.splat(0);
    let atWalls = f32x4.splat(0);
    for (let i = firstNode(grid, plane), end = firstNode(grid, plane + 1); i < end; i += NODE) {
      const key = keyOf(grid, i, keys);
      const ends = <i32>(key >> ENDS);
      const walls = wallsOf(grid, key);
      const resistivity = f32x4.splat(<f32>(1 / conductivityAt(key, OWN_PHASE, conductivities)));
      let squares = f32x4.splat(0);
      for (let axis = 0; axis < 3; axis++) {
        const low = fluxFrom(grid, i, ends, axis, x);
        const high = fluxFrom(grid, i, ends, axis + 3, x);
        const change = f32x4.mul(square(f32x4.add(low, high)), resistivity);
        if (walls & (0b1001 << axis)) atWalls = f32x4.add(atWalls, change);
        else interior = f32x4.add(interior, change);
        squares = f32x4.add(squares, f32x4.add(square(low), square(high)));
      }
      if (walls) measureInterfaces(grid, i, plane, scaled(squares, 0.5), x, keys, conductivities, sums);
    }
    addLanes(sums + INTERIOR, interior);
    addLanes(sums + WALLS, atWalls);
  }
}
