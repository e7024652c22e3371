// Sums over a solution. All but `flux` take h = 1, and those of steps and terraces are for voxel walls.
import { Grid, buriedFaces, faceVolumes, lanes, marksOf, wallFaces } from './grid';
import {
  Level,
  NODE,
  accumulate,
  entry,
  firstLink,
  firstNode,
  invertDiagonal,
  linkWeight,
  neighbour,
  total,
} from './level';

/** ∫ u along one axis, in voxels. */
export function flux(from: i32, to: i32, level: Level, grid: Grid, axis: i32, x: usize): f64 {
  let sums = f64x2.splat(0);
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    sums = accumulate(sums, v128.and(f32x4.mul(faceVolumes(marksOf(grid, i)), v128.load(x + i)), lanes(1 << axis)));
  }
  return total(sums);
}

/** The integral of the square of a density, given its integral round each face. */
function squared(amounts: v128, grid: Grid, node: usize): v128 {
  return f32x4.mul(f32x4.mul(amounts, amounts), invertDiagonal(faceVolumes(marksOf(grid, node))));
}

/** Σ (∂u/∂n)² over the walls: by Hadamard's formula, what the energy gains as they all recede by one voxel. */
export function wallShear(from: i32, to: i32, level: Level, grid: Grid, x: usize): f64 {
  let sums = f64x2.splat(0);
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    sums = accumulate(sums, squared(f32x4.mul(v128.load(level.leak + i), v128.load(x + i)), grid, i));
  }
  return total(sums);
}

function touchesWall(level: Level, node: usize): bool {
  return v128.any_true(v128.and(v128.load(level.leak + node), lanes(7)));
}

/** Bits of the faces of a node that slide past a wall in `direction`. */
function tangentialWalls(level: Level, grid: Grid, node: usize, direction: i32): i32 {
  return wallFaces(level, grid, node, direction) & ~(1 << (direction % 3));
}

/** ∂u/∂n at the walls, which are one voxel away, or half of one towards a buried face. */
function wallSlopes(own: v128, walls: i32, buried: i32): v128 {
  return f32x4.add(v128.and(own, lanes(walls)), v128.and(own, lanes(walls & buried)));
}

/**
 * Σ u² at the steps of the walls. Flow across a step passes a jutting edge, where it is singular. Flow along a step
 * runs in a groove between two walls.
 */
export function stepEnergy(from: i32, to: i32, level: Level, grid: Grid, x: usize): f64 {
  let sums = f64x2.splat(0);
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    if (!touchesWall(level, i)) continue;
    const squares = f32x4.mul(v128.load(x + i), v128.load(x + i));
    let walled = 0;
    let grooves = 0;
    for (let axis = 0; axis < 3; axis++) {
      let alongAxis = 0;
      for (let direction = axis; direction < 6; direction += 3) {
        const walls = tangentialWalls(level, grid, i, direction);
        if (!walls) continue;
        sums = accumulate(sums, v128.and(squares, lanes(walls & ~buriedFaces(level, grid, i, direction))));
        alongAxis |= walls;
      }
      grooves |= walled & alongAxis;
      walled |= alongAxis;
    }
    sums = accumulate(sums, v128.and(squares, lanes(grooves)));
  }
  return total(sums);
}

/**
 * Adds (∂u/∂n)² at each wall to the f64 `terraces[6 k + direction]`, where k is the wall's plane. Each range of planes
 * has its own `terraces`, whose address is `tables[from]`.
 */
export function terraceShear(from: i32, to: i32, level: Level, grid: Grid, x: usize, tables: usize): void {
  const terraces = <usize>load<u32>(tables + ((<usize>from) << 2));
  for (let plane = from; plane < to; plane++) {
    for (let i = firstNode(level, plane), end = firstNode(level, plane + 1); i < end; i += NODE) {
      if (!touchesWall(level, i)) continue;
      const own = v128.load(x + i);
      for (let direction = 0; direction < 6; direction++) {
        const walls = tangentialWalls(level, grid, i, direction);
        if (!walls) continue;
        const slopes = wallSlopes(own, walls, buriedFaces(level, grid, i, direction));
        const axis = direction % 3;
        const k = axis == 2 ? plane : ((<i32>entry(level.position, i)) >> (axis << 4)) & 0xffff;
        const sum = terraces + ((<usize>(6 * k + direction)) << 3);
        store<f64>(sum, total(accumulate(v128.load64_zero(sum), f32x4.mul(slopes, slopes))));
      }
    }
  }
}

/** The viscous flux into each face of a node through one link. */
function viscousFlux(level: Level, grid: Grid, x: usize, node: usize, direction: i32): v128 {
  const own = v128.load(x + node);
  const difference = f32x4.sub(v128.load(x + neighbour(level, node, direction)), own);
  const linked = f32x4.mul(linkWeight(level, node, firstLink(level, node) + direction), difference);
  const walls = wallFaces(level, grid, node, direction);
  if (!walls) return linked;
  const drag = wallSlopes(own, walls, buriedFaces(level, grid, node, direction));
  return f32x4.sub(linked, f32x4.mul(drag, faceVolumes(marksOf(grid, node))));
}

/** Σ (∂²u/∂xₖ²)² over faces, components and axes. With `skipsWalls`, only where both links are free. */
export function curvature(from: i32, to: i32, level: Level, grid: Grid, x: usize, skipsWalls: bool): f64 {
  let sums = f64x2.splat(0);
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    for (let axis = 0; axis < 3; axis++) {
      const second = f32x4.add(viscousFlux(level, grid, x, i, axis), viscousFlux(level, grid, x, i, axis + 3));
      const skipped = skipsWalls ? wallFaces(level, grid, i, axis) | wallFaces(level, grid, i, axis + 3) : 0;
      sums = accumulate(sums, v128.andnot(squared(second, grid, i), lanes(skipped)));
    }
  }
  return total(sums);
}
