// Sums over a solution, in voxels. They avoid branches, since about half of a rock's nodes lie beside a wall.
import {
  FLOWS,
  Grid,
  PORE,
  axisOf,
  faceVolumes,
  findPoreNeighbours,
  lanes,
  marksOf,
  neighbour,
  positionOf,
  stencilOf,
  stressFreeFaces,
} from './grid';
import { NODE, accumulate, addTo, firstNode, invert, total } from './level';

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

export function addToSum(table: usize, index: i32, term: f64): void {
  const address = table + ((<usize>index) << 3);
  store<f64>(address, load<f64>(address) + term);
}

/** 1/h² along an axis. */
function conductanceAlong(grid: Grid, axis: i32): f32 {
  const reciprocal = load<f32>(grid.reciprocal + (axis << 2));
  return reciprocal * reciprocal;
}

function poresRound(poreNeighbours: usize, node: usize): i32 {
  return load<u8>(poreNeighbours + (node >> 4));
}

/** Nine bits for each face of a node: the directions in which its neighbour lies between two solid voxels. */
function buriedDirections(grid: Grid, node: usize, poreNeighbours: usize): i32 {
  const own = poresRound(poreNeighbours, node);
  const x = ~(own | poresRound(poreNeighbours, neighbour(grid, node, 0))) & 0b110110;
  const y = ~(own | poresRound(poreNeighbours, neighbour(grid, node, 1))) & 0b101101;
  const z = ~(own | poresRound(poreNeighbours, neighbour(grid, node, 2))) & 0b011011;
  return x | (y << 9) | (z << 18);
}

/** Bits of the faces of a node whose link to `other` ends at a wall. */
function wallFaces(grid: Grid, marks: i32, other: usize, direction: i32): i32 {
  return (marks >> FLOWS) & ~((marksOf(grid, other) >> FLOWS) | stressFreeFaces(marks, direction)) & 7;
}

/** h ∂u/∂n at the walls, which are one voxel away, or half of one towards a buried face. */
function wallSlopes(own: v128, walls: i32, buried: i32, direction: i32): v128 {
  const bits = (buried >> direction) & 0b1000000001000000001;
  return f32x4.add(v128.and(own, lanes(walls)), v128.and(own, lanes(walls & (bits | (bits >> 8) | (bits >> 16)))));
}

/** The viscous flux into the faces of a node through its link to `other`, in the lanes where that is no wall. */
function freeInflow(grid: Grid, node: usize, other: usize, direction: i32, walls: i32, x: usize): v128 {
  const weight = v128.andnot(v128.load(stencilOf(grid, node) + (direction << 4)), lanes(walls));
  return f32x4.mul(weight, f32x4.sub(v128.load(x + other), v128.load(x + node)));
}

/** The address of the four f32 for the walls in `direction` of the nodes whose place along that axis is k. */
export function wallPlane(planes: usize, grid: Grid, node: usize, plane: i32, direction: i32): usize {
  const axis = axisOf(direction);
  const k = axis == 2 ? grid.firstPlane + plane : (positionOf(grid, node) >> (axis << 4)) & 0xffff;
  return planes + ((6 * k + direction) << 4);
}

/**
 * Stores in `terms` what the two links of a node along an axis add to its measures: (h ∂²u)², the drag of their walls,
 * and those walls' slopes. Adds (∂u/∂n)² to the planes of the walls.
 */
function measureAxis(
  grid: Grid,
  node: usize,
  plane: i32,
  axis: i32,
  buried: i32,
  volumes: v128,
  skipped: i32,
  x: usize,
  planes: usize,
  terms: usize,
): void {
  const marks = marksOf(grid, node);
  const own = v128.load(x + node);
  const low = neighbour(grid, node, axis);
  const high = neighbour(grid, node, axis + 3);
  const lowWalls = wallFaces(grid, marks, low, axis);
  const highWalls = wallFaces(grid, marks, high, axis + 3);
  const lowSlopes = wallSlopes(own, lowWalls, buried, axis);
  const highSlopes = wallSlopes(own, highWalls, buried, axis + 3);
  const conductance = f32x4.splat(conductanceAlong(grid, axis));
  addTo(wallPlane(planes, grid, node, plane, axis), f32x4.mul(conductance, f32x4.mul(lowSlopes, lowSlopes)));
  addTo(wallPlane(planes, grid, node, plane, axis + 3), f32x4.mul(conductance, f32x4.mul(highSlopes, highSlopes)));

  const slopes = f32x4.mul(volumes, f32x4.add(lowSlopes, highSlopes));
  const drag = f32x4.mul(conductance, slopes);
  const inflow = f32x4.add(
    freeInflow(grid, node, low, axis, lowWalls, x),
    freeInflow(grid, node, high, axis + 3, highWalls, x),
  );
  const second = v128.andnot(f32x4.sub(inflow, drag), lanes((lowWalls | highWalls) & skipped));
  const isFlat = ((grid.flatAxes >> axis) & 1) != 0;
  v128.store(terms, isFlat ? f32x4.splat(0) : f32x4.div(f32x4.mul(second, second), conductance));
  v128.store(terms, drag, 16);
  v128.store(terms, slopes, 32);
}

function sumOfAxes(terms: usize): v128 {
  return f32x4.add(f32x4.add(v128.load(terms), v128.load(terms, 48)), v128.load(terms, 96));
}

/**
 * Sets two f64 `sums`. The first is Σ (h ∂²u)² over faces, components and axes. The second is Σ (∂u/∂n)² over the
 * walls: by Hadamard's formula, what the energy gains as they all recede by one voxel. Adds its parts to the `planes`
 * of the walls.
 *
 * With a `nearness`, the walls are true ones, which add that drag; ∂²u then counts only where both links are free.
 * `scratch` has room for 144 bytes, and then a byte a node, which `measureEdges` reads.
 */
export function measureStencils(
  grid: Grid,
  x: usize,
  nearness: usize,
  scratch: usize,
  planes: usize,
  sums: usize,
): void {
  const poreNeighbours = scratch + 144;
  const skipped = nearness ? 7 : 0;
  findPoreNeighbours(grid, poreNeighbours);
  let curvature = f64x2.splat(0);
  let shear = f64x2.splat(0);
  for (let plane = 0; plane < grid.planes; plane++) {
    for (let i = firstNode(grid, plane), end = firstNode(grid, plane + 1); i < end; i += NODE) {
      const buried = nearness ? 0 : buriedDirections(grid, i, poreNeighbours);
      const volumes = faceVolumes(marksOf(grid, i));
      measureAxis(grid, i, plane, 0, buried, volumes, skipped, x, planes, scratch);
      measureAxis(grid, i, plane, 1, buried, volumes, skipped, x, planes, scratch + 48);
      measureAxis(grid, i, plane, 2, buried, volumes, skipped, x, planes, scratch + 96);
      const nearDrag = nearness ? f32x4.mul(v128.load(nearness + i), v128.load(x + i)) : f32x4.splat(0);
      const squares = f32x4.mul(
        f32x4.add(sumOfAxes(scratch + 16), nearDrag),
        f32x4.add(sumOfAxes(scratch + 32), nearDrag),
      );
      // These are squares of integrals round each face, and the sums are integrals of squares.
      const flows = lanes(marksOf(grid, i) >> FLOWS);
      curvature = accumulate(curvature, v128.and(f32x4.mul(sumOfAxes(scratch), invert(volumes)), flows));
      shear = accumulate(shear, v128.and(f32x4.mul(squares, invert(volumes)), flows));
    }
  }
  addToSum(sums, 0, total(curvature));
  addToSum(sums, 1, total(shear));
}

function reverse(direction: i32): i32 {
  return select(direction + 3, direction - 3, direction < 3);
}

/** Counts up to three pore voxels in a row: one step from `node` along `first`, and then two along `second`. */
function countPores(grid: Grid, poreNeighbours: usize, node: usize, first: i32, second: i32): i32 {
  const next = neighbour(grid, node, first);
  const one = (poresRound(poreNeighbours, node) >> first) & 1;
  const two = (poresRound(poreNeighbours, next) >> second) & one;
  return one + two + ((poresRound(poreNeighbours, neighbour(grid, next, second)) >> second) & two);
}

/** The square of the velocity on the face between `node` and its neighbour `other` in `direction`. */
function squaredFlow(x: usize, node: usize, other: usize, direction: i32): f32 {
  const velocity = load<f32>(x + select(node, other, direction < 3) + ((<usize>axisOf(direction)) << 2));
  return velocity * velocity;
}

/**
 * Adds u² at the convex edge towards `sideways` of the solid voxel that lies in direction `inwards` of `node`. The kind
 * of the edge is the number of pore voxels in an unbroken arc round that voxel, less 3.
 */
// @noinline
function addEdge(
  grid: Grid,
  x: usize,
  poreNeighbours: usize,
  node: usize,
  inwards: i32,
  sideways: i32,
  sums: usize,
): void {
  const diagonal = neighbour(grid, node, sideways);
  const other = neighbour(grid, diagonal, inwards);
  const backwards = reverse(sideways);
  const beyond =
    countPores(grid, poreNeighbours, node, backwards, inwards) +
    countPores(grid, poreNeighbours, other, inwards, backwards);
  const kind = min(beyond, EDGE_KINDS - 1);
  const conductance = (conductanceAlong(grid, axisOf(inwards)) + conductanceAlong(grid, axisOf(sideways))) / 2;
  addToSum(
    sums,
    kind,
    conductance * (squaredFlow(x, node, diagonal, sideways) + squaredFlow(x, diagonal, other, inwards)),
  );
  const along = 3 - axisOf(inwards) - axisOf(sideways);
  addToSum(
    sums,
    EDGE_KINDS + kind,
    conductance * (squaredFlow(x, node, node, along) + squaredFlow(x, other, other, along)),
  );
}

/**
 * Adds the edges that `node` is beside, towards `sideways`. There is one in each direction in which the node has a
 * solid and its neighbour a pore. Of the two nodes beside an edge, the one across the lower axis takes it.
 */
// @inline
function addEdges(grid: Grid, x: usize, poreNeighbours: usize, node: usize, sideways: i32, sums: usize): void {
  const own = poresRound(poreNeighbours, node);
  const lowerAxes = axisOf(sideways) == 1 ? 0b001001 : 0b011011;
  const isOpen = (own >> sideways) & marksOf(grid, node) & PORE;
  const edges = ~own & poresRound(poreNeighbours, neighbour(grid, node, sideways)) & lowerAxes & -isOpen;
  for (let left = edges; left; left &= left - 1) addEdge(grid, x, poreNeighbours, node, ctz(left), sideways, sums);
}

/**
 * Adds to the f64 `sums`: Σ u²/h² across the edges of each kind, and then the same along them. It follows
 * `measureStencils`.
 */
export function measureEdges(grid: Grid, x: usize, scratch: usize, sums: usize): void {
  const poreNeighbours = scratch + 144;
  for (let i = firstNode(grid, 0), end = firstNode(grid, grid.planes); i < end; i += NODE) {
    addEdges(grid, x, poreNeighbours, i, 1, sums);
    addEdges(grid, x, poreNeighbours, i, 4, sums);
    addEdges(grid, x, poreNeighbours, i, 2, sums);
    addEdges(grid, x, poreNeighbours, i, 5, sums);
  }
}
