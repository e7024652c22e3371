/** An error falls at most with this order, but for the luck of how the walls fall, which gains at most this factor. */
const [BEST_ORDER, LUCK] = [4, 3];

/** A lattice of so many voxels takes seconds. It is tried whatever the outlook, since a parabola is suddenly exact. */
export const CHEAP_VOXELS = 3e5;

/** Whether an error `excess` times the tolerance would miss it even on a lattice `ratio` times as fine. */
export function isOutOfReach(excess: number, ratio: number): boolean {
  return excess > LUCK * ratio ** BEST_ORDER;
}
