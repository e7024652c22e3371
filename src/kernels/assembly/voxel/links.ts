import {
  FLOWS,
  Grid,
  HALF,
  HIGH_Y,
  HIGH_Z,
  LINKED_HIGH,
  LINKED_LOW,
  LOW_Y,
  LOW_Z,
  OPEN,
  PERIODIC,
  PORE,
  SLIP,
  SLIPS,
  WRAPS,
  marksOf,
  neighbour,
  positionOf,
  recordOf,
} from './grid';
import { NODE, firstNode } from './level';

/** Before `linkNodes`, the marks of a node hold in the bits of `FLOWS` the low faces that a solid shuts. */
const SHUT = 7 << FLOWS;
const ROW: u32 = 1 << 16;

function sizeAlong(grid: Grid, axis: i32): i32 {
  return load<i32>(grid.shape + (axis << 2));
}

function sideOf(grid: Grid, direction: i32): i32 {
  return load<i32>(grid.sides + (direction << 2));
}

/**
 * Links each of the nodes [from, to) to the one of [low, lowEnd) whose position is `shift` less than its own. Nodes are
 * sorted by position, so one cursor finds them all.
 */
function linkRanges(grid: Grid, from: usize, to: usize, low: usize, lowEnd: usize, shift: u32, axis: i32): void {
  const lowSlot = axis == 1 ? LOW_Y : LOW_Z;
  const highSlot = axis == 1 ? HIGH_Y : HIGH_Z;
  for (let i = from; i < to && low < lowEnd; i += NODE) {
    const wanted = <u32>positionOf(grid, i) - shift;
    while (low + NODE < lowEnd && <u32>positionOf(grid, low) < wanted) low += NODE;
    if (<u32>positionOf(grid, low) != wanted) continue;
    store<u32>(recordOf(grid, i) + lowSlot, low);
    store<u32>(recordOf(grid, low) + highSlot, i);
  }
}

function linkAlongY(grid: Grid, from: usize, to: usize): void {
  let secondRow = from;
  while (secondRow < to && <u32>positionOf(grid, secondRow) < ROW) secondRow += NODE;
  linkRanges(grid, secondRow, to, from, to, ROW, 1);
  if (sideOf(grid, 1) == PERIODIC) linkRanges(grid, from, secondRow, from, to, ROW * (1 - sizeAlong(grid, 1)), 1);
}

function addMarks(grid: Grid, node: usize, marks: i32): void {
  store<u16>(grid.marks + (node >> 3), marksOf(grid, node) | marks);
}

/** Sets the marks of the links along x. */
function linkAlongX(grid: Grid, from: usize, to: usize): void {
  const lastX = sizeAlong(grid, 0) - 1;
  const isPeriodic = sideOf(grid, 0) == PERIODIC && lastX > 0;
  let rowStart = from;
  for (let i = from; i < to; i += NODE) {
    const position = positionOf(grid, i);
    const hasLow = i > from && positionOf(grid, i - NODE) == position - 1;
    const hasHigh = i + NODE < to && positionOf(grid, i + NODE) == position + 1;
    const shut = marksOf(grid, i) & SHUT;
    store<u16>(grid.marks + (i >> 3), shut | (<i32>hasLow * LINKED_LOW) | (<i32>hasHigh * LINKED_HIGH));
    if ((position & 0xffff) == 0) rowStart = i;
    if (isPeriodic && (position & 0xffff) == lastX && positionOf(grid, rowStart) == position - lastX) {
      addMarks(grid, rowStart, LINKED_LOW | WRAPS);
      addMarks(grid, i, LINKED_HIGH | WRAPS);
    }
  }
}

/** The marks of a node for its low face along one axis, and for the sides across that axis that it touches. */
function faceMarks(grid: Grid, node: usize, axis: i32, here: i32, isPassable: bool): i32 {
  const size = sizeAlong(grid, axis);
  let marks = ((<i32>isPassable) & (<i32>(neighbour(grid, node, axis) != 0))) << FLOWS;
  if (here > 0 && here < size - 1) return marks << axis;
  const lowSide = sideOf(grid, axis);
  if (here == size || (here == 0 && lowSide == OPEN && isPassable)) marks |= (1 << HALF) | (1 << FLOWS);
  if (here == 0 && lowSide == SLIP) marks |= 1 << SLIPS;
  if (here == size - 1 && sideOf(grid, axis + 3) == SLIP) marks |= 8 << SLIPS;
  return marks << axis;
}

function markFaces(grid: Grid, plane: i32): void {
  const z = grid.firstPlane + plane;
  for (let i = firstNode(grid, plane), end = firstNode(grid, plane + 1); i < end; i += NODE) {
    const x = positionOf(grid, i) & 0xffff;
    const y = positionOf(grid, i) >>> 16;
    const isPore = x < sizeAlong(grid, 0) && y < sizeAlong(grid, 1) && z < sizeAlong(grid, 2);
    const passable = isPore ? ~marksOf(grid, i) >> FLOWS : 0;
    const marks =
      (marksOf(grid, i) & (LINKED_LOW | LINKED_HIGH | WRAPS)) |
      (<i32>isPore * PORE) |
      faceMarks(grid, i, 0, x, (passable & 1) != 0) |
      faceMarks(grid, i, 1, y, (passable & 2) != 0) |
      faceMarks(grid, i, 2, z, (passable & 4) != 0);
    store<u16>(grid.marks + (i >> 3), marks);
  }
}

/**
 * Fills the records with the positions of the nodes, halo included. `runs` has two u32 for each stretch of nodes along
 * x: its first position, and its length.
 */
export function placeNodes(grid: Grid, runs: usize): void {
  const zero = i32x4.splat(0);
  const end = firstNode(grid, grid.planes + 1);
  for (let i = NODE; i < end; runs += 8) {
    for (let position = load<u32>(runs), left = load<u32>(runs, 4); left > 0; left--, position++, i += NODE) {
      v128.store(recordOf(grid, i), zero);
      v128.store(recordOf(grid, i), i32x4.replace_lane(zero, 3, position), 16);
    }
  }
}

/** Finds each node's neighbours, and the faces that carry a velocity. The halo must then take its marks. */
export function linkNodes(grid: Grid): void {
  for (let plane = -1; plane <= grid.planes; plane++) {
    const from = firstNode(grid, plane);
    const to = firstNode(grid, plane + 1);
    if (!(grid.flatAxes & 2)) linkAlongY(grid, from, to);
    if (plane >= 0) linkRanges(grid, from, to, firstNode(grid, plane - 1), from, 0, 2);
    if (plane < 0 || plane == grid.planes) continue;
    linkAlongX(grid, from, to);
    markFaces(grid, plane);
  }
}
