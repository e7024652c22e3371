// Which cells of a grid lie on a path across it. Fluid passes a face if both its cells have a K across it.
import { stridesOf } from '../../geometry/pore-image.js';
import { AXES, cellCount, shapeOfGrid, type PermeabilityGrid } from './grid.js';

/**
 * For each cell, a bit for each axis along which its cluster crosses the grid: from one end face to the other, or in a
 * periodic grid to a copy of itself.
 */
export function crossedAxes(grid: PermeabilityGrid, isPeriodic: boolean): Uint8Array {
  const [shape, cells] = [shapeOfGrid(grid), cellCount(grid)];
  const strides = stridesOf(shape);
  const [crossed, isSeen, queue] = [new Uint8Array(cells), new Uint8Array(cells), new Int32Array(cells)];
  /** The copy of the grid, along each axis, in which the search has reached a cell. */
  const copies = new Int32Array(isPeriodic ? 3 * cells : 0);
  let [end, lowFaces, highFaces, wound] = [0, 0, 0, 0];

  function step(cell: number, axis: number, direction: number): void {
    const K = grid.permeability[axis];
    if (K[cell] === 0) return;
    const place = (Math.floor(cell / strides[axis]) % shape[axis]) + direction;
    const leaves = place < 0 || place === shape[axis];
    if (leaves && !isPeriodic) {
      if (direction < 0) lowFaces |= 1 << axis;
      else highFaces |= 1 << axis;
      return;
    }
    const other = cell + direction * strides[axis] * (leaves ? 1 - shape[axis] : 1);
    if (K[other] === 0) return;
    for (let along = 0; isPeriodic && along < 3; along++) {
      const copy = copies[3 * cell + along] + (leaves && along === axis ? direction : 0);
      if (!isSeen[other]) copies[3 * other + along] = copy;
      else if (copies[3 * other + along] !== copy) wound |= 1 << along;
    }
    if (!isSeen[other]) queue[end++] = other;
    isSeen[other] = 1;
  }

  for (let seed = 0; seed < cells; seed++) {
    if (isSeen[seed]) continue;
    isSeen[seed] = 1;
    queue[0] = seed;
    [end, lowFaces, highFaces, wound] = [1, 0, 0, 0];
    for (let next = 0; next < end; next++) {
      for (const axis of AXES) {
        step(queue[next], axis, -1);
        step(queue[next], axis, 1);
      }
    }
    for (let next = 0; next < end; next++) crossed[queue[next]] = wound | (lowFaces & highFaces);
  }
  return crossed;
}
