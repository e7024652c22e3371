import {
  DIAGONAL,
  EXCESS,
  FLOWS,
  Grid,
  HIGH_Y,
  HIGH_Z,
  IRREGULAR,
  LOW_Y,
  LOW_Z,
  MOBILITY,
  PORE,
  PRESSURE_DIAGONAL,
  STENCIL_CODE,
  faceVolumes,
  gridExcess,
  gridWeight,
  lanes,
  linked,
  marksOf,
  neighbour,
  outflows,
  plusDrag,
  positionOf,
  recordOf,
  stencilOf,
  unknownLanes,
} from './grid';
import { NODE, accumulate, endNode, firstNode, invert, roundToHalf, total } from './level';

const PRESSURE = 12;

/** The xᵀy of `applyStokes` so far. Each thread has its own. */
let product: f64 = 0;

/** The rows of S x at a node, given its value and those of its neighbours along x. */
function stokesRows(
  record: usize,
  stencil: usize,
  excess: v128,
  reciprocal: v128,
  x: usize,
  own: v128,
  west: v128,
  east: v128,
): v128 {
  const south = v128.load(x + load<u32>(record, LOW_Y));
  const north = v128.load(x + load<u32>(record, HIGH_Y));
  const down = v128.load(x + load<u32>(record, LOW_Z));
  const up = v128.load(x + load<u32>(record, HIGH_Z));
  const viscous = f32x4.add(
    f32x4.add(f32x4.mul(excess, own), outflows(v128.load(stencil), v128.load(stencil, 48), own, west, east)),
    f32x4.add(
      outflows(v128.load(stencil, 16), v128.load(stencil, 64), own, south, north),
      outflows(v128.load(stencil, 32), v128.load(stencil, 80), own, down, up),
    ),
  );

  const lowPressures = f64x2.shuffle(
    f32x4.shuffle(west, south, 2, 6, 3, 7),
    f32x4.shuffle(down, down, 3, 3, 3, 3),
    1,
    3,
  );
  const gradient = f32x4.mul(reciprocal, f32x4.sub(f32x4.shuffle(own, own, 3, 3, 3, 3), lowPressures));

  const highFaces = f32x4.shuffle(f32x4.shuffle(east, north, 0, 5, 2, 3), up, 0, 1, 6, 3);
  const inflows = f32x4.mul(reciprocal, f32x4.sub(own, highFaces));
  const pairs = f32x4.add(inflows, f32x4.shuffle(inflows, inflows, 1, 0, 3, 2));
  const inflow = f32x4.add(pairs, f32x4.shuffle(pairs, pairs, 2, 3, 0, 1));
  return f32x4.shuffle(f32x4.add(viscous, gradient), inflow, 0, 1, 2, 7);
}

/** Sets the value at `address` to a rows + b times itself, and returns it. */
function mixInto(address: usize, a: v128, rows: v128, b: v128): v128 {
  const sum = f32x4.add(f32x4.mul(a, rows), f32x4.mul(b, v128.load(address)));
  v128.store(address, sum);
  return sum;
}

/**
 * Applies S to the nodes from `i` on, adds their part of xᵀy to `product`, and returns where it stops: `end`, or an
 * irregular node.
 */
// @inline
function applyFrom(grid: Grid, i: usize, end: usize, a: v128, x: usize, b: v128, y: usize, drag: usize): usize {
  const records = grid.records;
  const stencils = grid.stencils;
  const marks = grid.marks;
  const reciprocal = v128.load(grid.reciprocal);
  let sums = f64x2.splat(0);
  for (; i < end; i += NODE) {
    const record = records + (i << 1);
    const code = <usize>load<u16>(record, STENCIL_CODE);
    if (code & IRREGULAR) break;
    const stencil = stencils + (code << 6);
    const excess = plusDrag(v128.load(stencil, EXCESS), drag, i);
    const own = v128.load(x + i);
    const rows = stokesRows(
      record,
      stencil,
      excess,
      reciprocal,
      x,
      own,
      v128.load(x + i - NODE),
      v128.load(x + i, NODE),
    );
    const unknowns = unknownLanes(load<u16>(marks + (i >> 3)));
    sums = accumulate(sums, f32x4.mul(own, mixInto(y + i, a, v128.and(rows, unknowns), b)));
  }
  product += total(sums);
  return i;
}

// @noinline
function applyRegular(grid: Grid, i: usize, end: usize, a: v128, x: usize, b: v128, y: usize): usize {
  return grid.drag ? applyFrom(grid, i, end, a, x, b, y, grid.drag) : applyFrom(grid, i, end, a, x, b, y, 0);
}

/** y ← a S x + b y, with S = [A G; Gᵀ 0] and G the gradient. Returns xᵀy. */
export function applyStokes(grid: Grid, a: f32, x: usize, b: f32, y: usize): f64 {
  return applyToNodes(grid, firstNode(grid, 0), endNode(grid), a, x, b, y);
}

/** The same on the nodes [from, end). */
export function applyToNodes(grid: Grid, from: usize, end: usize, a: f32, x: usize, b: f32, y: usize): f64 {
  const a4 = f32x4.splat(a);
  const b4 = f32x4.splat(b);
  product = 0;
  for (let i = from; i < end; i += NODE) {
    i = applyRegular(grid, i, end, a4, x, b4, y);
    if (i == end) break;
    const own = v128.load(x + i);
    const west = v128.load(x + linked(grid, i, 0));
    const east = v128.load(x + linked(grid, i, 3));
    const rows = stokesRows(
      recordOf(grid, i),
      stencilOf(grid, i),
      gridExcess(grid, i),
      v128.load(grid.reciprocal),
      x,
      own,
      west,
      east,
    );
    const sum = mixInto(y + i, a4, v128.and(rows, unknownLanes(marksOf(grid, i))), b4);
    product += total(accumulate(f64x2.splat(0), f32x4.mul(own, sum)));
  }
  return product;
}

/** Sets b to a unit body force along the axes whose bits are set, in the planes [from, to) of the slab. */
export function fillLoad(grid: Grid, from: i32, to: i32, axes: i32, b: usize): void {
  for (let i = firstNode(grid, from), end = firstNode(grid, to); i < end; i += NODE) {
    v128.store(b + i, v128.and(faceVolumes(marksOf(grid, i)), lanes(axes)));
  }
}

/**
 * Turns an estimate of the mobility W = A⁻¹ 1 into the weights W/h² of Gᵀ W G, times `factor`. W is at least the
 * inverse diagonal.
 */
export function weighMobility(grid: Grid, mobility: usize, factor: f32): void {
  const reciprocal = v128.load(grid.reciprocal);
  const scale = f32x4.mul(f32x4.splat(factor), f32x4.mul(reciprocal, reciprocal));
  for (let i = firstNode(grid, 0), end = endNode(grid); i < end; i += NODE) {
    const least = invert(plusDrag(v128.load(stencilOf(grid, i), DIAGONAL), grid.drag, i));
    const weights = f32x4.mul(f32x4.pmax(least, v128.load(mobility + i)), scale);
    v128.store(mobility + i, roundToHalf(v128.and(weights, lanes(marksOf(grid, i) >> FLOWS))));
  }
}

function pressureWeight(grid: Grid, node: usize, direction: i32): v128 {
  return gridWeight(grid, node, linked(grid, node, direction), direction);
}

function pressureWeights(grid: Grid, node: usize, axis: i32): v128 {
  return f32x4.add(pressureWeight(grid, node, axis), pressureWeight(grid, node, axis + 3));
}

/**
 * Makes the pressure lane the Laplacian whose `weights` on the three low faces of each node are given, halo included.
 * An open side holds the pressure at zero. Without `weights` the lane has no unknowns.
 */
export function assemblePressure(grid: Grid, weights: usize): void {
  for (let i = firstNode(grid, 0), end = firstNode(grid, grid.planes + 1); weights && i < end; i += NODE) {
    for (let axis: usize = 0; axis < 3; axis++) {
      store<u16>(recordOf(grid, i) + (axis << 1), load<u16>(weights + i + (axis << 2), 2), MOBILITY);
    }
  }
  for (let i = firstNode(grid, 0), end = endNode(grid); i < end; i += NODE) {
    let diagonal: f32 = 0;
    if (weights && marksOf(grid, i) & PORE) {
      const inPlane = f32x4.add(pressureWeights(grid, i, 0), pressureWeights(grid, i, 1));
      diagonal = f32x4.extract_lane(f32x4.add(inPlane, pressureWeights(grid, i, 2)), 3);
    }
    store<f32>(recordOf(grid, i), diagonal > 0 ? diagonal : Infinity, PRESSURE_DIAGONAL);
  }
}

/**
 * Writes 20 bytes for each node of a plane: its position, the velocity at the centre of its voxel, and its pressure.
 */
export function readPlane(grid: Grid, plane: i32, x: usize, values: usize): void {
  for (let i = firstNode(grid, plane), end = firstNode(grid, plane + 1); i < end; i += NODE, values += 20) {
    store<u32>(values, positionOf(grid, i));
    for (let axis = 0; axis < 3; axis++) {
      const high = load<f32>(x + neighbour(grid, i, axis + 3) + (axis << 2));
      store<f32>(values + (axis << 2), (load<f32>(x + i + (axis << 2)) + high) / 2, 4);
    }
    store<f32>(values, load<f32>(x + i, PRESSURE), 16);
  }
}
