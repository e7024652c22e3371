import { FLOWS, Grid, HALF, OPEN, PERIODIC, PORE, SHUT, SLIP, SLIPS, marksOf } from './grid';
import { Level, NODE, entry, firstNode, neighbour } from './level';

/** Links `direction` of every node in a plane. Nodes are sorted by position, so one cursor finds all the neighbours. */
function linkPlane(level: Level, grid: Grid, plane: i32, planes: i32, direction: i32): void {
  const axis = direction % 3;
  const size = load<i32>(grid.shape + (axis << 2));
  const wraps = load<i32>(grid.sides + (direction << 2)) == PERIODIC;
  const step = direction < 3 ? -1 : 1;
  const shift = axis << 4;
  const position = level.position;
  const links = level.links + (direction << 2);

  let other = plane;
  if (axis == 2) other = wraps ? (plane + step + size) % size : plane + step;
  const exists = other >= 0 && other < planes;
  const low = exists ? firstNode(level, other) : 0;
  const high = exists ? firstNode(level, other + 1) : 0;
  let cursor = low;
  for (let i = firstNode(level, plane), end = firstNode(level, plane + 1); i < end; i += NODE) {
    let wanted = entry(position, i);
    let isInside = low < high;
    if (axis < 2) {
      const here = (<i32>(wanted >> shift)) & 0xffff;
      let there = here + step;
      if (wraps) there = there < 0 ? size - 1 : there == size ? 0 : there;
      isInside = there >= 0;
      wanted += (there - here) << shift;
    }
    if (isInside) {
      while (cursor + NODE < high && entry(position, cursor) < wanted) cursor += NODE;
      while (cursor > low && entry(position, cursor - NODE) >= wanted) cursor -= NODE;
    }
    store<u32>(links + i + (i >> 1), isInside && entry(position, cursor) == wanted ? cursor : 0);
  }
}

function markFaces(level: Level, grid: Grid, node: usize, plane: i32): void {
  let marks = marksOf(grid, node);
  const position = <i32>entry(level.position, node);
  for (let axis = 0; axis < 3; axis++) {
    const here = axis == 2 ? plane : (position >> (axis << 4)) & 0xffff;
    const size = load<i32>(grid.shape + (axis << 2));
    const lowSide = load<i32>(grid.sides + (axis << 2));
    const isPassable = (marks & PORE) != 0 && ((marks >> (SHUT + axis)) & 1) == 0;
    const isOnOpenSide = here == size || (here == 0 && lowSide == OPEN && isPassable);
    if (isOnOpenSide) marks |= 1 << (HALF + axis);
    if (isOnOpenSide || (isPassable && neighbour(level, node, axis) != 0)) marks |= 1 << (FLOWS + axis);
    if (here == 0 && lowSide == SLIP) marks |= 1 << (SLIPS + axis);
    if (here == size - 1 && load<i32>(grid.sides + (axis << 2), 12) == SLIP) marks |= 8 << (SLIPS + axis);
  }
  store<u16>(grid.marks + (node >> 3), marks);
}

/** Finds each node's neighbours, and the faces that carry a velocity. */
export function linkNodes(from: i32, to: i32, level: Level, grid: Grid, planes: i32): void {
  for (let plane = from; plane < to; plane++) {
    for (let direction = 0; direction < 6; direction++) linkPlane(level, grid, plane, planes, direction);
    for (let i = firstNode(level, plane), end = firstNode(level, plane + 1); i < end; i += NODE) {
      markFaces(level, grid, i, plane);
    }
  }
}
