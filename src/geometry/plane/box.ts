import type { Point } from './point.js';

export interface Box {
  low: Point;
  high: Point;
}

export function boxAround(points: readonly Point[]): Box {
  const low: [number, number] = [Infinity, Infinity];
  const high: [number, number] = [-Infinity, -Infinity];
  for (const point of points) {
    for (let axis = 0; axis < 2; axis++) {
      low[axis] = Math.min(low[axis], point[axis]);
      high[axis] = Math.max(high[axis], point[axis]);
    }
  }
  return { low, high };
}

export function boxHolds({ low, high }: Box, point: Point, margin = 0): boolean {
  const holds = (axis: number): boolean => point[axis] >= low[axis] - margin && point[axis] <= high[axis] + margin;
  return holds(0) && holds(1);
}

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
