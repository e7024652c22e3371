// Sums over a solution. All but `flux` are for voxel walls, with h = 1.
import { Grid, buriedFaces, faceVolumes, lanes, marksOf, wallFaces } from './grid';
import { Level, NODE, accumulate, firstLink, firstNode, invertDiagonal, linkWeight, neighbour, total } from './level';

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

/** Σ u² over the links that pass a jutting edge of the solid, where the flow is singular. */
export function stepEnergy(from: i32, to: i32, level: Level, grid: Grid, x: usize): f64 {
  let sums = f64x2.splat(0);
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    if (!v128.any_true(v128.and(v128.load(level.leak + i), lanes(7)))) continue;
    const own = v128.load(x + i);
    for (let direction = 0; direction < 6; direction++) {
      const tangential = wallFaces(level, grid, i, direction) & ~(1 << (direction % 3));
      if (!tangential) continue;
      const steps = tangential & ~buriedFaces(level, grid, i, direction);
      sums = accumulate(sums, v128.and(f32x4.mul(own, own), lanes(steps)));
    }
  }
  return total(sums);
}

/** The viscous flux into each face of a node through one link. */
function viscousFlux(level: Level, grid: Grid, x: usize, node: usize, direction: i32): v128 {
  const own = v128.load(x + node);
  const difference = f32x4.sub(v128.load(x + neighbour(level, node, direction)), own);
  const linked = f32x4.mul(linkWeight(level, node, firstLink(level, node) + direction), difference);
  const walls = wallFaces(level, grid, node, direction);
  if (!walls) return linked;
  const buried = walls & buriedFaces(level, grid, node, direction);
  const drag = f32x4.add(v128.and(own, lanes(walls)), v128.and(own, lanes(buried)));
  return f32x4.sub(linked, f32x4.mul(drag, faceVolumes(marksOf(grid, node))));
}

/** Σ (∂²u/∂xₖ²)² over faces, components and axes. */
export function curvature(from: i32, to: i32, level: Level, grid: Grid, x: usize): f64 {
  let sums = f64x2.splat(0);
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    for (let axis = 0; axis < 3; axis++) {
      const second = f32x4.add(viscousFlux(level, grid, x, i, axis), viscousFlux(level, grid, x, i, axis + 3));
      sums = accumulate(sums, squared(second, grid, i));
    }
  }
  return total(sums);
}
