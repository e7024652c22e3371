// The finest level: a node for each pore voxel. Directions 0 to 5 are −x, −y, −z, +x, +y, +z.
import { Level, NODE, firstNode } from './level';

/** A slab of the finest level. The fields are those of `GRID_FIELDS` in `kernels/voxel-records.ts`. */
@unmanaged
export class Grid extends Level {
  /** The plane of the whole grid that is plane 0 of this slab. */
  firstPlane: i32;
  /** 16 bits a node: see below. */
  marks: usize;
  /** The distinct stencils of the slab. */
  stencils: usize;
  /** Four f32 a node, which add to the diagonal of its stencil. Zero if there are none. */
  drag: usize;
  /** Three i32: voxels along each axis. */
  shape: usize;
  /** Six i32: the kind of each side. */
  sides: usize;
  /** The bits of the periodic axes that are one voxel long, along which a node is its own neighbour. */
  flatAxes: i32;
  /** Four f32: 1/h along each axis that is not flat, and otherwise 0. */
  reciprocal: usize;
  /** Zero, or the vector whose residual a cycle takes as its right-hand side: see `residual-window.ts`. */
  residualOf: usize;
  /** Four f32: the body force in that residual. */
  force: usize;
}

export const PERIODIC = 0;
export const SLIP = 2;
export const OPEN = 3;

/** A node without this mark lies just past an open high side, and only carries the velocity through that side. */
export const PORE = 1;
/** The first of three bits: a low face that carries a velocity. */
export const FLOWS = 1;
/** The node has a neighbour towards −x or +x. That is the node before or after it, unless the link wraps round. */
export const LINKED_LOW = 16;
export const LINKED_HIGH = 32;
export const WRAPS = 64;
/** The first of three bits: a low face that lies on an open side. */
export const HALF = 7;
/** The first of six bits: the link in that direction leaves through a free-slip side. */
export const SLIPS = 10;

// The offsets in a node's record of 32 bytes.
export const RECORD: usize = 32;
/** u32: the neighbours along y and z. */
export const LOW_Y = 0;
export const LOW_Z = 4;
export const HIGH_Y = 8;
export const HIGH_Z = 12;
/** Three bfloat16: the weights of the pressure lane on the node's low faces. */
export const MOBILITY = 16;
/** u16: twice the number of the node's stencil, plus `IRREGULAR`. */
export const STENCIL_CODE = 22;
/** f32: the diagonal of the pressure lane. */
export const PRESSURE_DIAGONAL = 24;
/** u32: x | y << 16. */
export const POSITION = 28;

/** The fast loops take the nodes before and after a node as its neighbours along x. They skip a node with this bit. */
export const IRREGULAR = 1;

// The offsets in a stencil of 128 bytes, which holds the velocity lanes of a row of A. Its first six vectors are the
// weights of the links. A link keeps its weight at a wall, since the value there is zero.
export const STENCIL: usize = 128;
export const DIAGONAL = 96;
/** The diagonal less the six weights. */
export const EXCESS = 112;

export function recordOf(grid: Grid, node: usize): usize {
  return grid.records + (node << 1);
}

export function positionOf(grid: Grid, node: usize): i32 {
  return load<i32>(recordOf(grid, node), POSITION);
}

export function marksOf(grid: Grid, node: usize): i32 {
  return load<u16>(grid.marks + (node >> 3));
}

export function stencilOf(grid: Grid, node: usize): usize {
  return grid.stencils + ((<usize>load<u16>(recordOf(grid, node), STENCIL_CODE)) >> 1) * STENCIL;
}

/** The node at the other end of a row that wraps round a periodic side. */
function otherEnd(grid: Grid, node: usize, step: usize): usize {
  do node += step;
  while (!(marksOf(grid, node) & WRAPS));
  return node;
}

function neighbourAlongX(grid: Grid, node: usize, isHigh: bool): usize {
  const marks = marksOf(grid, node);
  const step = isHigh ? NODE : -NODE;
  if (marks & WRAPS && ((positionOf(grid, node) & 0xffff) != 0) == isHigh) return otherEnd(grid, node, -step);
  return select<usize>(node + step, 0, marks & (isHigh ? LINKED_HIGH : LINKED_LOW));
}

export function axisOf(direction: i32): i32 {
  return select(direction, direction - 3, direction < 3);
}

/** The neighbour of a node, or 0. A flat axis has no links. */
export function linked(grid: Grid, node: usize, direction: i32): usize {
  if (direction == 0 || direction == 3) return neighbourAlongX(grid, node, direction == 3);
  return load<u32>(recordOf(grid, node) + ((direction - (direction < 3 ? 1 : 2)) << 2));
}

/** The neighbour of a node, or 0. Along a flat axis it is the node itself. */
export function neighbour(grid: Grid, node: usize, direction: i32): usize {
  return (grid.flatAxes >> axisOf(direction)) & 1 ? node : linked(grid, node, direction);
}

/** The weights of the link from a node to `other` in all four lanes. */
export function gridWeight(grid: Grid, node: usize, other: usize, direction: i32): v128 {
  const face = recordOf(grid, direction < 3 ? node : other) + (axisOf(direction) << 1);
  return v128.load16_lane(face, v128.load(stencilOf(grid, node) + (direction << 4)), 7, MOBILITY);
}

/** `values` plus the drag of a node. */
export function plusDrag(values: v128, drag: usize, node: usize): v128 {
  return drag ? f32x4.add(values, v128.load(drag + node)) : values;
}

export function gridExcess(grid: Grid, node: usize): v128 {
  return plusDrag(v128.load(stencilOf(grid, node), EXCESS), grid.drag, node);
}

/**
 * The result of `unknownLanes` for each value of the four lowest marks. V8 loads a mask faster than it computes one.
 */
// prettier-ignore
const LANE_MASKS = memory.data<i32>([
   0,  0,  0, 0,   0,  0,  0, -1,  -1,  0,  0, 0,  -1,  0,  0, -1,
   0, -1,  0, 0,   0, -1,  0, -1,  -1, -1,  0, 0,  -1, -1,  0, -1,
   0,  0, -1, 0,   0,  0, -1, -1,  -1,  0, -1, 0,  -1,  0, -1, -1,
   0, -1, -1, 0,   0, -1, -1, -1,  -1, -1, -1, 0,  -1, -1, -1, -1,
], 16);

/** All ones in each lane in which a node with these marks has an unknown. */
export function unknownLanes(marks: i32): v128 {
  return v128.load(LANE_MASKS + ((marks & 15) << 4));
}

/** All ones in each velocity lane whose bit is set. */
export function lanes(bits: i32): v128 {
  return unknownLanes((bits & 7) << FLOWS);
}

/** The volume round each face, in voxels: 1, a half on an open side, or 0. */
export function faceVolumes(marks: i32): v128 {
  return v128.and(v128.bitselect(f32x4.splat(0.5), f32x4.splat(1), lanes(marks >> HALF)), lanes(marks >> FLOWS));
}

/** Bits of the faces of a node whose link in `direction` leaves the grid and carries no stress. */
export function stressFreeFaces(marks: i32, direction: i32): i32 {
  const normal = 1 << axisOf(direction);
  const tangential = (marks >> (SLIPS + direction)) & 1 ? 7 & ~normal : 0;
  // No viscous flux of the normal velocity crosses an open side.
  return direction < 3 == ((marks & PORE) != 0) ? tangential | ((marks >> HALF) & normal) : tangential;
}

function poreBit(grid: Grid, node: usize, direction: i32): i32 {
  return (marksOf(grid, neighbour(grid, node, direction)) & PORE) << direction;
}

/** Sets a byte for each node, halo included: the bits of the directions in which its neighbour is a pore. */
export function findPoreNeighbours(grid: Grid, bytes: usize): void {
  store<u8>(bytes, 0);
  for (let i = NODE, end = firstNode(grid, grid.planes + 1); i < end; i += NODE) {
    const low = poreBit(grid, i, 0) | poreBit(grid, i, 1) | poreBit(grid, i, 2);
    const high = poreBit(grid, i, 3) | poreBit(grid, i, 4) | poreBit(grid, i, 5);
    store<u8>(bytes + (i >> 4), low | high);
  }
}

/** wᵢⱼ (own − xⱼ) over two links. Differences keep their digits where x is large and smooth. */
export function outflows(lowWeights: v128, highWeights: v128, own: v128, low: v128, high: v128): v128 {
  return f32x4.add(f32x4.mul(lowWeights, f32x4.sub(own, low)), f32x4.mul(highWeights, f32x4.sub(own, high)));
}

/** The same over both links of a stencil along an axis. */
export function outflowAlong(stencil: usize, axis: usize, own: v128, low: v128, high: v128): v128 {
  return outflows(v128.load(stencil + (axis << 4)), v128.load(stencil + (axis << 4), 48), own, low, high);
}
