// Sums over a solution. All but `flux` take h = 1, and those of edges and wall planes are for voxel walls.
import {
  FLOWS,
  Grid,
  PORE,
  axisOf,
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

/** As in `offline/voxel/image-error.ts`, which describes the kinds. */
const EDGE_KINDS = 4;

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

function isPore(grid: Grid, node: usize): bool {
  return (marksOf(grid, node) & PORE) != 0;
}

function reverse(direction: i32): i32 {
  return direction < 3 ? direction + 3 : direction - 3;
}

/** Counts up to three pore voxels in a row: one step from `node` along `first`, and then two along `second`. */
function countPores(grid: Grid, node: usize, first: i32, second: i32): i32 {
  for (let count = 0; count < 3; count++) {
    node = neighbour(grid, node, count == 0 ? first : second);
    if (!isPore(grid, node)) return count;
  }
  return 3;
}

/** The square of the velocity on the face between `node` and its neighbour `other` in `direction`. */
function squaredFlow(x: usize, node: usize, other: usize, direction: i32): f64 {
  const velocity = load<f32>(x + (direction < 3 ? node : other) + ((<usize>axisOf(direction)) << 2));
  return velocity * velocity;
}

function addTo(table: usize, index: i32, term: f64): void {
  const address = table + ((<usize>index) << 3);
  store<f64>(address, load<f64>(address) + term);
}

/**
 * Adds u² at a convex edge of the solid voxel that lies in direction `inwards` of `node`, if it has one towards
 * `sideways`. The kind of the edge is the number of pore voxels in an unbroken arc round that voxel, less 3.
 */
function addEdge(grid: Grid, x: usize, node: usize, inwards: i32, sideways: i32, table: usize): void {
  const diagonal = neighbour(grid, node, sideways);
  const other = neighbour(grid, diagonal, inwards);
  if (!isPore(grid, diagonal) || !isPore(grid, other)) return;
  const backwards = reverse(sideways);
  const beyond = countPores(grid, node, backwards, inwards) + countPores(grid, other, inwards, backwards);
  const kind = min(beyond, EDGE_KINDS - 1);
  addTo(table, kind, squaredFlow(x, node, diagonal, sideways) + squaredFlow(x, diagonal, other, inwards));
  const along = 3 - axisOf(inwards) - axisOf(sideways);
  addTo(table, EDGE_KINDS + kind, squaredFlow(x, node, node, along) + squaredFlow(x, other, other, along));
}

/** Adds the edges that `node` is beside. Of the two nodes beside an edge, the one across the lower axis takes it. */
function addEdges(grid: Grid, x: usize, node: usize, table: usize): void {
  for (let axis = 0; axis < 2; axis++) {
    for (let inwards = axis; inwards < 6; inwards += 3) {
      if (isPore(grid, neighbour(grid, node, inwards))) continue;
      for (let sideways = axis + 1; sideways < 3; sideways++) {
        addEdge(grid, x, node, inwards, sideways, table);
        addEdge(grid, x, node, inwards, sideways + 3, table);
      }
    }
  }
}

/** Adds (∂u/∂n)² at each wall of `node` to entry 6 k + direction, where k is the place of the node along that axis. */
function addWallPlanes(grid: Grid, x: usize, node: usize, plane: i32, table: usize): void {
  for (let direction = 0; direction < 6; direction++) {
    const axis = axisOf(direction);
    const walls = wallFaces(grid, node, direction) & ~(1 << axis);
    if (!walls) continue;
    const slopes = wallSlopes(v128.load(x + node), walls, buriedFaces(grid, node, direction));
    const k = axis == 2 ? plane : (positionOf(grid, node) >> (axis << 4)) & 0xffff;
    addTo(table, 6 * k + direction, total(accumulate(f64x2.splat(0), f32x4.mul(slopes, slopes))));
  }
}

/** Adds to the slab's table of f64: Σ u² across the edges of each kind, the same along them, and then the wall planes. */
export function measureWalls(grid: Grid, x: usize, table: usize): void {
  for (let plane = 0; plane < grid.planes; plane++) {
    for (let i = firstNode(grid, plane), end = firstNode(grid, plane + 1); i < end; i += NODE) {
      if (isPore(grid, i)) addEdges(grid, x, i, table);
      if (touchesWall(grid, i)) addWallPlanes(grid, x, i, grid.firstPlane + plane, table + 2 * EDGE_KINDS * 8);
    }
  }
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
