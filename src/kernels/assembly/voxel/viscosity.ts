// −Δ in the velocity lanes. A link that ends at a wall a fraction θ along it adds 1/(θ h²) to the diagonal. Between
// voxels, θ is ½ towards a face that is buried in solid, and otherwise 1. So a node's row follows from a few bits, its
// key, and the nodes of a slab share a few hundred stencils.
import {
  DIAGONAL,
  EXCESS,
  FLOWS,
  Grid,
  HALF,
  IRREGULAR,
  LINKED_HIGH,
  LINKED_LOW,
  PORE,
  SLIPS,
  STENCIL,
  STENCIL_CODE,
  WRAPS,
  axisOf,
  faceVolumes,
  lanes,
  linked,
  marksOf,
  neighbour,
  recordOf,
  stressFreeFaces,
} from './grid';
import { NODE, diagonalOrInfinity, endNode, firstNode } from './level';

/** Above the marks, a key has six bits for each face: the axes with one buried neighbour or more, and those with two. */
const BURIED = 16;

function poreBit(grid: Grid, node: usize, direction: i32): i32 {
  return (marksOf(grid, neighbour(grid, node, direction)) & PORE) << direction;
}

/** Sets a byte for each node: the bits of the directions in which its neighbour is a pore. */
function findPoreNeighbours(grid: Grid, bytes: usize): void {
  store<u8>(bytes, 0);
  for (let i = NODE, end = endNode(grid); i < end; i += NODE) {
    const low = poreBit(grid, i, 0) | poreBit(grid, i, 1) | poreBit(grid, i, 2);
    const high = poreBit(grid, i, 3) | poreBit(grid, i, 4) | poreBit(grid, i, 5);
    store<u8>(bytes + (i >> 4), low | high);
  }
}

function buriedBits(grid: Grid, node: usize, marks: i32, face: i32, poreNeighbours: usize): u64 {
  const behind = neighbour(grid, node, face);
  const open = (<i32>load<u8>(poreNeighbours + (node >> 4))) | (<i32>load<u8>(poreNeighbours + (behind >> 4)));
  const buried = ~(open | (marks >> SLIPS) | (0b1001 << face)) & 63 & -((marks >> (FLOWS + face)) & 1);
  const counts = ((buried | (buried >> 3)) & 7) | ((buried & (buried >> 3)) << 3);
  return (<u64>counts) << (BURIED + 6 * face);
}

/** Whether the nodes before and after this one cannot stand for its neighbours along x, even with weights of zero. */
function isIrregular(grid: Grid, node: usize, marks: i32): bool {
  if ((marks & (PORE | WRAPS | (1 << HALF))) != PORE) return true;
  // The fast sweeps also take the low neighbours to come first, which a periodic side upsets.
  if (linked(grid, node, 1) > node || linked(grid, node, 4) - 1 < node) return true;
  const precedesFace = (marksOf(grid, node + NODE) >> FLOWS) & ~grid.flatAxes & 1;
  return (precedesFace & (<i32>((marks & LINKED_HIGH) == 0))) != 0;
}

/**
 * Gives each node the number of its stencil, lists the distinct u64 `keys`, and stores their number at `counted`. `table` is
 * room for a hash table of 2^`bits` u16, and `poreNeighbours` for a byte a node. Without `hasVoxelWalls` no face is buried.
 */
export function numberStencils(
  grid: Grid,
  hasVoxelWalls: bool,
  keys: usize,
  table: usize,
  bits: i32,
  poreNeighbours: usize,
  counted: usize,
): void {
  const mask = (1 << bits) - 1;
  for (let slot = 0; slot <= mask; slot++) store<u16>(table + (slot << 1), 0);
  if (hasVoxelWalls) findPoreNeighbours(grid, poreNeighbours);
  // Stencil 0 is that of the halo, which has no rows.
  store<u64>(keys, 0);
  let count = 1;
  for (let i = firstNode(grid, 0), end = endNode(grid); i < end; i += NODE) {
    const marks = marksOf(grid, i);
    let key = <u64>marks;
    if (hasVoxelWalls) {
      key |= buriedBits(grid, i, marks, 0, poreNeighbours);
      key |= buriedBits(grid, i, marks, 1, poreNeighbours);
      key |= buriedBits(grid, i, marks, 2, poreNeighbours);
    }
    let slot = <i32>((key * 0x9e3779b97f4a7800) >> (64 - bits));
    let number = <i32>load<u16>(table + (slot << 1));
    while (number && load<u64>(keys + (number << 3)) != key) {
      slot = (slot + 1) & mask;
      number = load<u16>(table + (slot << 1));
    }
    if (!number) {
      number = count++;
      store<u16>(table + (slot << 1), number);
      store<u64>(keys + (number << 3), key);
    }
    const irregular = <i32>isIrregular(grid, i, marks) * IRREGULAR;
    store<u16>(recordOf(grid, i), (number << 1) | irregular, STENCIL_CODE);
  }
  store<u32>(counted, count);
}

/** Bits of the faces whose key has the given one of their six bits set. */
function facesWith(key: u64, bit: i32): i32 {
  const bits = <i32>(key >> (BURIED + bit));
  return (bits & 1) | ((bits >> 5) & 2) | ((bits >> 10) & 4);
}

function fillStencil(grid: Grid, stencil: usize, key: u64, uniformDrag: f32): void {
  const marks = (<i32>key) & 0xffff;
  const volumes = faceVolumes(marks);
  let excess = f32x4.mul(volumes, f32x4.splat(uniformDrag));
  let weights = f32x4.splat(0);
  for (let direction = 0; direction < 6; direction++) {
    const axis = axisOf(direction);
    const reciprocal = v128.load32_splat(grid.reciprocal + (axis << 2));
    const area = v128.and(v128.bitselect(f32x4.splat(1), volumes, lanes(1 << axis)), lanes(marks >> FLOWS));
    const conductance = f32x4.mul(area, f32x4.mul(reciprocal, reciprocal));
    excess = f32x4.add(excess, v128.and(conductance, lanes(facesWith(key, direction))));

    let weight = v128.andnot(conductance, lanes(stressFreeFaces(marks, direction)));
    if (axis == 0 && !(marks & (direction == 0 ? LINKED_LOW : LINKED_HIGH))) {
      // The next node along x is no neighbour, and its value is not zero.
      excess = f32x4.add(excess, weight);
      weight = f32x4.splat(0);
    }
    v128.store(stencil + (direction << 4), weight);
    weights = f32x4.add(weights, weight);
  }
  v128.store(stencil, excess, EXCESS);
  v128.store(stencil, diagonalOrInfinity(f32x4.add(excess, weights)), DIAGONAL);
}

/**
 * Computes the stencil of each key, with `uniformDrag` times the velocity added in every voxel. The drag of each node,
 * which is given per unit volume, takes the volume of its faces.
 */
export function assembleViscosity(grid: Grid, keys: usize, count: i32, uniformDrag: f32): void {
  for (let number = 0; number < count; number++) {
    fillStencil(grid, grid.stencils + number * STENCIL, load<u64>(keys + (number << 3)), uniformDrag);
  }
  if (!grid.drag) return;
  for (let i = firstNode(grid, 0), end = endNode(grid); i < end; i += NODE) {
    v128.store(grid.drag + i, f32x4.mul(v128.load(grid.drag + i), faceVolumes(marksOf(grid, i))));
  }
}
