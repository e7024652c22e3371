// −Δ in the velocity lanes. A link that ends at a wall a fraction θ along it adds 1/(θ h²) to the diagonal. Between
// voxels, θ is ½ towards a face that is buried in solid, and otherwise 1.
import {
  FLOWS,
  Grid,
  LINKED_HIGH,
  LINKED_LOW,
  SLIPS,
  STENCIL,
  axisOf,
  faceVolumes,
  findPoreNeighbours,
  lanes,
  marksOf,
  neighbour,
  stressFreeFaces,
} from './grid';
import { NODE, endNode, firstNode } from './level';
import { setExcess, setKey } from './stencils';

/**
 * Above the marks, a key has six bits for each face: the axes with one buried neighbour or more, and those with two.
 */
const BURIED = 16;

function buriedBits(grid: Grid, node: usize, marks: i32, face: i32, poreNeighbours: usize): u64 {
  const behind = neighbour(grid, node, face);
  const open = (<i32>load<u8>(poreNeighbours + (node >> 4))) | (<i32>load<u8>(poreNeighbours + (behind >> 4)));
  const buried = ~(open | (marks >> SLIPS) | (0b1001 << face)) & 63 & -((marks >> (FLOWS + face)) & 1);
  const counts = ((buried | (buried >> 3)) & 7) | ((buried & (buried >> 3)) << 3);
  return (<u64>counts) << (BURIED + 6 * face);
}

/**
 * Sets the key of each node. `poreNeighbours` has room for a byte a node. Without `hasVoxelWalls` no face is buried.
 */
export function findViscousKeys(grid: Grid, hasVoxelWalls: bool, poreNeighbours: usize, keys: usize): void {
  if (hasVoxelWalls) findPoreNeighbours(grid, poreNeighbours);
  for (let i = firstNode(grid, 0), end = endNode(grid); i < end; i += NODE) {
    const marks = marksOf(grid, i);
    let key = <u64>marks;
    if (hasVoxelWalls) {
      key |= buriedBits(grid, i, marks, 0, poreNeighbours);
      key |= buriedBits(grid, i, marks, 1, poreNeighbours);
      key |= buriedBits(grid, i, marks, 2, poreNeighbours);
    }
    setKey(keys, i, key);
  }
}

/** Bits of the faces whose key has the given one of their six bits set. */
function facesWith(key: u64, bit: i32): i32 {
  const bits = <i32>(key >> (BURIED + bit));
  return (bits & 1) | ((bits >> 5) & 2) | ((bits >> 10) & 4);
}

function fillStencil(grid: Grid, stencil: usize, key: u64): void {
  const marks = (<i32>key) & 0xffff;
  const volumes = faceVolumes(marks);
  let excess = f32x4.splat(0);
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
  }
  setExcess(stencil, excess);
}

/**
 * Computes the stencil of each key. The drag of each node, which is given per unit volume, takes the volume of its
 * faces.
 */
export function assembleViscosity(grid: Grid, keys: usize, count: i32): void {
  for (let number = 0; number < count; number++) {
    fillStencil(grid, grid.stencils + number * STENCIL, load<u64>(keys + (number << 3)));
  }
  if (!grid.drag) return;
  for (let i = firstNode(grid, 0), end = endNode(grid); i < end; i += NODE) {
    v128.store(grid.drag + i, f32x4.mul(v128.load(grid.drag + i), faceVolumes(marksOf(grid, i))));
  }
}
