import type { Box } from '../box.js';

/** The first value that `test(i, j)` gives, with i < j, for a pair of boxes no further apart than `margin`. */
export function findOverlap<Found>(
  boxes: readonly Box[],
  margin: number,
  test: (i: number, j: number) => Found | undefined,
): Found | undefined {
  const order = boxes.map((_, index) => index).sort((a, b) => boxes[a].low[0] - boxes[b].low[0]);
  for (let place = 0; place < order.length; place++) {
    const first = order[place];
    const { low, high } = boxes[first];
    for (let next = place + 1; next < order.length && boxes[order[next]].low[0] <= high[0] + margin; next++) {
      const second = order[next];
      if (boxes[second].low[1] > high[1] + margin || boxes[second].high[1] < low[1] - margin) continue;
      const found = test(Math.min(first, second), Math.max(first, second));
      if (found !== undefined) return found;
    }
  }
  return undefined;
}

export function forEachOverlap(boxes: readonly Box[], margin: number, visit: (i: number, j: number) => void): void {
  findOverlap(boxes, margin, (i, j) => void visit(i, j));
}
