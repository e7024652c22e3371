// Sums over a solution. All but `flux` take h = 1, and those of steps and terraces are for voxel walls.
import {
  FLOWS,
  Grid,
  PORE,
  buriedFaces,
  faceVolumes,
  gridExcess,
  lanes,
  marksOf,
  neighbour,
  positionOf,
  stencilOf,
  wallFaces,
} from './grid';
import { NODE, accumulate, endNode, firstNode, invert, total } from './level';

/** ∫ u along one axis over the planes [from, to) of the slab, in voxels. */
export function flux(grid: Grid, from: i32, to: i32, axis: i32, x: usize): f64 {
  let sums = f64x2.splat(0);
  for (let i = firstNode(grid, from), end = firstNode(grid, to); i < end; i += NODE) {
    sums = accumulate(sums, v128.and(f32x4.mul(faceVolumes(marksOf(grid, i)), v128.load(x + i)), lanes(1 << axis)));
  }
  return total(sums);
}

/** The integral of the square of a density, given the square of its integral round each face. */
function perVolume(squares: v128, grid: Grid, node: usize): v128 {
  return v128.and(f32x4.mul(squares, invert(faceVolumes(marksOf(grid, node)))), lanes(marksOf(grid, node) >> FLOWS));
}

/** The lanes in which the neighbour in `direction` carries a velocity. */
function flowingNeighbour(grid: Grid, node: usize, direction: i32): v128 {
  return lanes(marksOf(grid, neighbour(grid, node, direction)) >> FLOWS);
}

function stencilWeight(grid: Grid, node: usize, direction: i32): v128 {
  return v128.load(stencilOf(grid, node) + (direction << 4));
}

/** The drag of the walls on each face of a node, for a unit velocity. */
function wallDrag(grid: Grid, node: usize): v128 {
  let drag = gridExcess(grid, node);
  for (let direction = 0; direction < 6; direction++) {
    drag = f32x4.add(drag, v128.andnot(stencilWeight(grid, node, direction), flowingNeighbour(grid, node, direction)));
  }
  return drag;
}

/** Σ (∂u/∂n)² over the walls: by Hadamard's formula, what the energy gains as they all recede by one voxel. */
export function wallShear(grid: Grid, x: usize): f64 {
  let sums = f64x2.splat(0);
  for (let i = firstNode(grid, 0), end = endNode(grid); i < end; i += NODE) {
    const drag = f32x4.mul(wallDrag(grid, i), v128.load(x + i));
    sums = accumulate(sums, perVolume(f32x4.mul(drag, drag), grid, i));
  }
  return total(sums);
}

function touchesWall(grid: Grid, node: usize): bool {
  return v128.any_true(wallDrag(grid, node));
}

/** ∂u/∂n at the walls, which are one voxel away, or half of one towards a buried face. */
function wallSlopes(own: v128, walls: i32, buried: i32): v128 {
  return f32x4.add(v128.and(own, lanes(walls)), v128.and(own, lanes(walls & buried)));
}

/** Bits of the faces of a node beside a solid in `direction` that is one voxel thick along their velocity. */
function tipFaces(grid: Grid, node: usize, direction: i32, jutting: i32): i32 {
  if (marksOf(grid, neighbour(grid, node, direction)) & PORE) return 0;
  let tips = 0;
  for (let left = jutting; left; left &= left - 1) {
    const axis = ctz(left);
    tips |= (marksOf(grid, neighbour(grid, neighbour(grid, node, axis + 3), direction)) & PORE) << axis;
  }
  return tips;
}

/**
 * Returns Σ u² at the steps of the walls. Flow across a step passes a jutting edge, where it is singular, and more so
 * at the tip of a sheet. Flow along a step runs in a groove between two walls.
 *
 * Also adds (∂u/∂n)² at each wall to the f64 `terraces[6 k + direction]`, where k is the wall's plane. Each slab has its own `terraces`.
 */
export function measureSteps(grid: Grid, x: usize, terraces: usize): f64 {
  let sums = f64x2.splat(0);
  for (let plane = 0; plane < grid.planes; plane++) {
    for (let i = firstNode(grid, plane), end = firstNode(grid, plane + 1); i < end; i += NODE) {
      if (!touchesWall(grid, i)) continue;
      const own = v128.load(x + i);
      // How often each face counts: `lanes` are −1 where they are set.
      let counts = i32x4.splat(0);
      let walled = 0;
      let grooves = 0;
      for (let axis = 0; axis < 3; axis++) {
        const k = axis == 2 ? grid.firstPlane + plane : (positionOf(grid, i) >> (axis << 4)) & 0xffff;
        let alongAxis = 0;
        for (let direction = axis; direction < 6; direction += 3) {
          const walls = wallFaces(grid, i, direction) & ~(1 << axis);
          if (!walls) continue;
          const buried = buriedFaces(grid, i, direction);
          const jutting = walls & ~buried;
          counts = i32x4.sub(counts, i32x4.add(lanes(jutting), lanes(tipFaces(grid, i, direction, jutting))));
          alongAxis |= walls;

          const slopes = wallSlopes(own, walls, buried);
          const terrace = terraces + ((<usize>(6 * k + direction)) << 3);
          store<f64>(terrace, total(accumulate(v128.load64_zero(terrace), f32x4.mul(slopes, slopes))));
        }
        grooves |= walled & alongAxis;
        walled |= alongAxis;
      }
      counts = i32x4.sub(counts, lanes(grooves));
      sums = accumulate(sums, f32x4.mul(f32x4.convert_i32x4_s(counts), f32x4.mul(own, own)));
    }
  }
  return total(sums);
}

/** Σ (∂²u/∂xₖ²)² over faces, components and axes. With `skipsWalls`, only where both links are free. */
export function curvature(grid: Grid, x: usize, skipsWalls: bool): f64 {
  let sums = f64x2.splat(0);
  for (let i = firstNode(grid, 0), end = endNode(grid); i < end; i += NODE) {
    const own = v128.load(x + i);
    const volumes = faceVolumes(marksOf(grid, i));
    const mayHaveWalls = touchesWall(grid, i);
    let squares = f32x4.splat(0);
    for (let axis = 0; axis < 3; axis++) {
      // The viscous flux into each face through its two links.
      let second = f32x4.splat(0);
      let walled = 0;
      for (let direction = axis; direction < 6; direction += 3) {
        const difference = f32x4.sub(v128.load(x + neighbour(grid, i, direction)), own);
        const weight = v128.and(stencilWeight(grid, i, direction), flowingNeighbour(grid, i, direction));
        second = f32x4.add(second, f32x4.mul(weight, difference));
        const walls = mayHaveWalls ? wallFaces(grid, i, direction) : 0;
        if (!walls) continue;
        const slopes = wallSlopes(own, walls, buriedFaces(grid, i, direction));
        second = f32x4.sub(second, f32x4.mul(slopes, volumes));
        walled |= walls;
      }
      squares = f32x4.add(squares, v128.andnot(f32x4.mul(second, second), lanes(skipsWalls ? walled : 0)));
    }
    sums = accumulate(sums, perVolume(squares, grid, i));
  }
  return total(sums);
}
