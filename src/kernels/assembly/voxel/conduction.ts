// −∇·σ(eⱼ + ∇χⱼ) = 0 in lane j, for the three axes j at once. A face conducts with the harmonic mean of its voxels' σ.
// Unless axis j is periodic, χⱼ is zero on the two sides across it. All other sides are insulating.
import {
  FLOWS,
  Grid,
  PERIODIC,
  STENCIL,
  axisOf,
  gridExcess,
  lanes,
  linked,
  marksOf,
  outflowAlong,
  positionOf,
  stencilOf,
  HIGH_Y,
  HIGH_Z,
  IRREGULAR,
  LOW_Y,
  LOW_Z,
  STENCIL_CODE,
  EXCESS,
} from './grid';
import { NODE, accumulate, addTo, endNode, firstNode, total } from './level';
import { setExcess, setKey } from './stencils';

/** A key has a byte for the phase of each neighbour, then one for the node's own, and then a bit for each end that it is on. */
export const OWN_PHASE = 48;
export const ENDS = 56;

/** Gives every node an unknown in the first three lanes. Call it once the stencils are numbered, which reads these marks. */
export function markScalars(grid: Grid): void {
  for (let i = NODE, end = firstNode(grid, grid.planes + 1); i < end; i += NODE) {
    store<u16>(grid.marks + (i >> 3), marksOf(grid, i) | (7 << FLOWS));
  }
}

/** The bits of the directions in which a node touches a side that is not periodic. */
function endsOf(grid: Grid, node: usize, plane: i32): i32 {
  let ends = 0;
  for (let axis = 0; axis < 3; axis++) {
    if (load<i32>(grid.sides + (axis << 2)) == PERIODIC) continue;
    const here = axis == 2 ? grid.firstPlane + plane : (positionOf(grid, node) >> (axis << 4)) & 0xffff;
    ends |= ((<i32>(here == 0)) | ((<i32>(here == load<i32>(grid.shape + (axis << 2)) - 1)) << 3)) << axis;
  }
  return ends;
}

function phaseBits(grid: Grid, node: usize, direction: i32, phases: usize): u64 {
  return (<u64>load<u8>(phases + (linked(grid, node, direction) >> 4))) << (direction << 3);
}

/** `phases` has a byte from 1 up for each node, halo included, and 0 for node 0. */
export function findConductionKeys(grid: Grid, phases: usize, keys: usize): void {
  for (let plane = 0; plane < grid.planes; plane++) {
    for (let i = firstNode(grid, plane), end = firstNode(grid, plane + 1); i < end; i += NODE) {
      const low = phaseBits(grid, i, 0, phases) | phaseBits(grid, i, 1, phases) | phaseBits(grid, i, 2, phases);
      const high = phaseBits(grid, i, 3, phases) | phaseBits(grid, i, 4, phases) | phaseBits(grid, i, 5, phases);
      const own = (<u64>load<u8>(phases + (i >> 4))) << OWN_PHASE;
      setKey(keys, i, low | high | own | ((<u64>endsOf(grid, i, plane)) << ENDS));
    }
  }
}

export function conductivityAt(key: u64, shift: i32, conductivities: usize): f64 {
  return load<f32>(conductivities + (((<i32>(key >> shift)) & 255) << 2));
}

/** Computes the stencil of each key. `conductivities` has an f32 for each phase, and 0 for phase 0. */
export function assembleConduction(grid: Grid, keys: usize, count: i32, conductivities: usize): void {
  for (let number = 0; number < count; number++) {
    const stencil = grid.stencils + number * STENCIL;
    const key = load<u64>(keys + (number << 3));
    const own = conductivityAt(key, OWN_PHASE, conductivities);
    let excess = f32x4.splat(0);
    for (let direction = 0; direction < 6; direction++) {
      const reciprocal = <f64>load<f32>(grid.reciprocal + (axisOf(direction) << 2));
      const other = conductivityAt(key, direction << 3, conductivities);
      const mean = other > 0 ? (2 * (own * other)) / (own + other) : 0;
      v128.store(stencil + (direction << 4), v128.and(f32x4.splat(<f32>(mean * reciprocal * reciprocal)), lanes(7)));
      if (!((key >> (ENDS + direction)) & 1)) continue;
      const toEnd = f32x4.splat(<f32>(2 * own * reciprocal * reciprocal));
      excess = f32x4.add(excess, v128.and(toEnd, lanes(1 << axisOf(direction))));
    }
    setExcess(stencil, excess);
  }
}

/** y ← A x. Returns xᵀy. */
export function applyConduction(grid: Grid, x: usize, y: usize): f64 {
  const records = grid.records;
  const stencils = grid.stencils;
  let sums = f64x2.splat(0);
  for (let i = firstNode(grid, 0), end = endNode(grid); i < end; i += NODE) {
    const record = records + (i << 1);
    const code = <usize>load<u16>(record, STENCIL_CODE);
    const stencil = stencils + (code >> 1) * STENCIL;
    const west = code & IRREGULAR ? linked(grid, i, 0) : i - NODE;
    const east = code & IRREGULAR ? linked(grid, i, 3) : i + NODE;
    const own = v128.load(x + i);
    const alongX = outflowAlong(stencil, 0, own, v128.load(x + west), v128.load(x + east));
    const alongY = outflowAlong(
      stencil,
      1,
      own,
      v128.load(x + load<u32>(record, LOW_Y)),
      v128.load(x + load<u32>(record, HIGH_Y)),
    );
    const alongZ = outflowAlong(
      stencil,
      2,
      own,
      v128.load(x + load<u32>(record, LOW_Z)),
      v128.load(x + load<u32>(record, HIGH_Z)),
    );
    const rows = f32x4.add(f32x4.add(f32x4.mul(v128.load(stencil, EXCESS), own), alongX), f32x4.add(alongY, alongZ));
    v128.store(y + i, rows);
    sums = accumulate(sums, f32x4.mul(own, rows));
  }
  return total(sums);
}

/** The edge of a voxel along an axis, in that axis's lane. Zero along a flat axis. */
function edgeAlong(grid: Grid, axis: i32): v128 {
  const reciprocal = load<f32>(grid.reciprocal + (axis << 2));
  return v128.and(f32x4.splat(reciprocal > 0 ? 1 / reciprocal : 0), lanes(1 << axis));
}

/** The rise of xⱼ + χⱼ along a link. The two parts cancel in a good conductor, so they are added before σ multiplies them. */
export function riseAlong(grid: Grid, node: usize, direction: i32, x: usize): v128 {
  const difference = f32x4.sub(v128.load(x + linked(grid, node, direction)), v128.load(x + node));
  const edge = edgeAlong(grid, axisOf(direction));
  return direction < 3 ? f32x4.sub(difference, edge) : f32x4.add(difference, edge);
}

/** The rise from a node to the side that it touches in `direction`, in the lane of that axis. */
function riseToEnd(grid: Grid, node: usize, direction: i32, x: usize): v128 {
  const half = f32x4.mul(edgeAlong(grid, axisOf(direction)), f32x4.splat(direction < 3 ? -0.5 : 0.5));
  return v128.and(f32x4.sub(half, v128.load(x + node)), lanes(1 << axisOf(direction)));
}

/** The conductance from a node to each side that it touches. A node that touches both ends of an axis has half for each. */
function conductanceToEnd(grid: Grid, node: usize, ends: i32, direction: i32): v128 {
  const touchesBoth = ((ends >> axisOf(direction)) & 0b1001) == 0b1001;
  return f32x4.mul(gridExcess(grid, node), f32x4.splat(touchesBoth ? 0.5 : 1));
}

function linkConductance(grid: Grid, node: usize, direction: i32): v128 {
  return v128.load(stencilOf(grid, node) + (direction << 4));
}

export function inflowBy(grid: Grid, node: usize, direction: i32, x: usize): v128 {
  return f32x4.mul(linkConductance(grid, node, direction), riseAlong(grid, node, direction, x));
}

function inflowAlong(grid: Grid, node: usize, axis: i32, x: usize): v128 {
  return f32x4.add(inflowBy(grid, node, axis, x), inflowBy(grid, node, axis + 3, x));
}

export function inflowFromEnd(grid: Grid, node: usize, ends: i32, direction: i32, x: usize): v128 {
  return f32x4.mul(conductanceToEnd(grid, node, ends, direction), riseToEnd(grid, node, direction, x));
}

/** Sets r to the residual ∇·σ(eⱼ + ∇χⱼ) of χ = x for the axes j whose bits are set, and to zero for the others. */
export function conductionResidual(grid: Grid, axes: i32, x: usize, r: usize): void {
  const wanted = lanes(axes);
  for (let plane = 0; plane < grid.planes; plane++) {
    for (let i = firstNode(grid, plane), end = firstNode(grid, plane + 1); i < end; i += NODE) {
      const inPlane = f32x4.add(inflowAlong(grid, i, 0, x), inflowAlong(grid, i, 1, x));
      v128.store(r + i, v128.and(f32x4.add(inPlane, inflowAlong(grid, i, 2, x)), wanted));
      if (!v128.any_true(gridExcess(grid, i))) continue;
      for (let ends = endsOf(grid, i, plane), left = ends; left; left &= left - 1) {
        addTo(r + i, v128.and(inflowFromEnd(grid, i, ends, ctz(left), x), wanted));
      }
    }
  }
}

/** Adds the first three lanes of `terms` to the f64 at `sums`. */
export function addLanes(sums: usize, terms: v128): void {
  v128.store(sums, f64x2.add(v128.load(sums), f64x2.promote_low_f32x4(terms)));
  store<f64>(sums, load<f64>(sums, 16) + f32x4.extract_lane(terms, 2), 16);
}

function addEnergies(sums: usize, conductance: v128, rise: v128): void {
  const flux = f32x4.mul(conductance, rise);
  addLanes(sums, f32x4.mul(flux, rise));
  addLanes(sums + 24, f32x4.mul(flux, f32x4.shuffle(rise, rise, 1, 2, 0, 3)));
}

/** Adds to six f64 the sums of σ (eᵢ + ∇χᵢ)·(eⱼ + ∇χⱼ) for ij = xx, yy, zz, xy, yz and zx, without the parts along flat axes. */
export function conductionEnergy(grid: Grid, x: usize, sums: usize): void {
  for (let plane = 0; plane < grid.planes; plane++) {
    for (let i = firstNode(grid, plane), end = firstNode(grid, plane + 1); i < end; i += NODE) {
      addEnergies(sums, linkConductance(grid, i, 0), riseAlong(grid, i, 0, x));
      addEnergies(sums, linkConductance(grid, i, 1), riseAlong(grid, i, 1, x));
      addEnergies(sums, linkConductance(grid, i, 2), riseAlong(grid, i, 2, x));
      if (!v128.any_true(gridExcess(grid, i))) continue;
      for (let ends = endsOf(grid, i, plane), left = ends; left; left &= left - 1) {
        addEnergies(sums, conductanceToEnd(grid, i, ends, ctz(left)), riseToEnd(grid, i, ctz(left), x));
      }
    }
  }
}
