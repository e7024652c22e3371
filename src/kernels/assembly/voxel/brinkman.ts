// The Brinkman term σ u, with σ = 1/k. A vector of resistivities holds σ on the three low faces of a node, and in its
// voxel.
//
// A boundary layer is √k thick, which may be far less than a voxel. So the drag beside a wall or a tighter phase is set
// to give the exact flux of the layer along a flat one, for any k. As k → 0, a porous phase becomes a solid of voxels.
import { FLOWS, Grid, PORE, SLIPS, axisOf, faceVolumes, lanes, marksOf, neighbour } from './grid';
import { NODE, accumulate, addTo, endNode, firstNode, total } from './level';
import { addToSum, wallPlane } from './measures';

const VOXEL = 12;
/** From this σ up, in voxels, the error measures take a phase as a solid. */
const TIGHT: f32 = 16;

/** σ in a node's voxel. It is infinite in a solid, and past a side. */
function resistivityAt(grid: Grid, resistivity: usize, node: usize): f32 {
  return marksOf(grid, node) & PORE ? load<f32>(resistivity + node, VOXEL) : Infinity;
}

/** Gives each face the mean σ of its two voxels, which are in series, or that of its one voxel on an open side. */
export function resistFaces(grid: Grid, resistivity: usize): void {
  for (let i = firstNode(grid, 0), end = endNode(grid); i < end; i += NODE) {
    const own = resistivityAt(grid, resistivity, i);
    for (let axis = 0; axis < 3; axis++) {
      const behind = resistivityAt(grid, resistivity, neighbour(grid, i, axis));
      const mean = max(own, behind) < Infinity ? (own + behind) / 2 : min(own, behind);
      store<f32>(resistivity + i + (axis << 2), (marksOf(grid, i) >> (FLOWS + axis)) & 1 ? mean : 0);
    }
  }
}

/**
 * For k in h²: the conductance from a face to the phase half a voxel away, 1/(½ + √k), less the 1/(½ + √(k + ¼)) that
 * its link and the faces beyond have already.
 */
function slipDrag(k: f64): f64 {
  return 1 / (0.5 + sqrt(k)) - 1 / (0.5 + sqrt(k + 0.25));
}

/**
 * For k in h²: the conductance to a wall with which the layer along it lacks the flux k √k, less the 2 of a plain wall.
 */
function wallDrag(k: f64): f64 {
  return k < Infinity ? 1 / (0.5 - 0.25 / (sqrt(k) + sqrt(k + 0.25))) - 2 : 0;
}

/** The extra drag on a face with resistivity `own` from what lies beside it in `direction`. */
function dragFrom(grid: Grid, resistivity: usize, node: usize, behind: usize, own: f32, direction: i32): f64 {
  const beside = min(
    resistivityAt(grid, resistivity, neighbour(grid, node, direction)),
    resistivityAt(grid, resistivity, neighbour(grid, behind, direction)),
  );
  const reciprocal = <f64>load<f32>(grid.reciprocal + (axisOf(direction) << 2));
  if (beside <= own || reciprocal == 0 || (marksOf(grid, node) >> (SLIPS + direction)) & 1) return 0;
  const conductance = reciprocal * reciprocal;
  if (beside == Infinity) return conductance * wallDrag(conductance / own);
  return conductance * (slipDrag(conductance / beside) - slipDrag(conductance / own));
}

/** Sets the drag of each node between voxel walls, per unit volume. */
export function assembleBrinkman(grid: Grid, resistivity: usize): void {
  for (let i = firstNode(grid, 0), end = endNode(grid); i < end; i += NODE) {
    for (let face = 0; face < 3; face++) {
      if (!((marksOf(grid, i) >> (FLOWS + face)) & 1)) continue;
      const own = load<f32>(resistivity + i + (face << 2));
      const behind = neighbour(grid, i, face);
      let drag = <f64>own;
      for (let direction = 0; direction < 6; direction++) {
        if (axisOf(direction) != face) drag += dragFrom(grid, resistivity, i, behind, own, direction);
      }
      store<f32>(grid.drag + i + (face << 2), <f32>drag);
    }
  }
}

/**
 * Adds two f64 `sums`: ∫ u², and Σ σ (Δu)² over the voxels, with Δu the change of each component between its two faces.
 * The second is zero in layers, and measures the error of Darcy's law on the grid.
 */
export function measureSeepage(grid: Grid, x: usize, resistivity: usize, sums: usize): void {
  let squares = f64x2.splat(0);
  let changes: f64 = 0;
  for (let i = firstNode(grid, 0), end = endNode(grid); i < end; i += NODE) {
    const marks = marksOf(grid, i);
    const own = v128.load(x + i);
    squares = accumulate(squares, f32x4.mul(faceVolumes(marks), f32x4.mul(own, own)));
    for (let axis = 0; marks & PORE && axis < 3; axis++) {
      const high = neighbour(grid, i, axis + 3);
      const lane = (<usize>axis) << 2;
      const lowValue = (marks >> (FLOWS + axis)) & 1 ? load<f32>(resistivity + i + lane) : Infinity;
      const highValue = (marksOf(grid, high) >> (FLOWS + axis)) & 1 ? load<f32>(resistivity + high + lane) : Infinity;
      const change = <f64>load<f32>(x + high + lane) - load<f32>(x + i + lane);
      if (change != 0) changes += min(lowValue, highValue) * change * change;
    }
  }
  addToSum(sums, 0, total(squares));
  addToSum(sums, 1, changes);
}

/** Copies the marks, halo included, with the tight faces and voxels as solid ones. */
export function markTightAsSolid(grid: Grid, resistivity: usize, marks: usize): void {
  for (let i = NODE, end = firstNode(grid, grid.planes + 1); i < end; i += NODE) {
    const tight = i32x4.bitmask(f32x4.ge(v128.load(resistivity + i), f32x4.splat(TIGHT)));
    store<u16>(marks + (i >> 3), marksOf(grid, i) & ~(((tight & 7) << FLOWS) | ((tight >> 3) * PORE)));
  }
}

/**
 * By Hadamard's formula, the energy changes by Σ |Δσ| u² as the surface between two phases moves by a voxel. Adds that
 * to the `planes` of such surfaces, and to three f64 `sums`: all of it, its part at steps, and that part times √σ h.
 */
export function measureJumps(grid: Grid, x: usize, resistivity: usize, planes: usize, sums: usize): void {
  for (let plane = 0; plane < grid.planes; plane++) {
    for (let i = firstNode(grid, plane), end = firstNode(grid, plane + 1); i < end; i += NODE) {
      const own = v128.load(resistivity + i);
      let all: f64 = 0;
      let largest: f64 = 0;
      let sharpest = f32x4.splat(0);
      for (let axis = 0; axis < 3; axis++) {
        const low = neighbour(grid, i, axis);
        const flows = lanes((marksOf(grid, i) & marksOf(grid, low)) >> FLOWS);
        const jump = v128.and(f32x4.abs(f32x4.sub(own, v128.load(resistivity + low))), flows);
        const change = f32x4.mul(jump, f32x4.abs(f32x4.mul(v128.load(x + i), v128.load(x + low))));
        addTo(wallPlane(planes, grid, i, plane, axis), change);
        const sum = total(accumulate(f64x2.splat(0), change));
        all += sum;
        largest = max(largest, sum);
        sharpest = f32x4.pmax(sharpest, jump);
      }
      const jump = max(
        max(f32x4.extract_lane(sharpest, 0), f32x4.extract_lane(sharpest, 1)),
        f32x4.extract_lane(sharpest, 2),
      );
      addToSum(sums, 0, all);
      addToSum(sums, 1, all - largest);
      addToSum(sums, 2, (all - largest) * sqrt(jump));
    }
  }
}
