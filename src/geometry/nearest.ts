// The nearest of many points, by a k-d tree (Bentley, 1975).
import { boxAround, sideLengths } from './box.js';

type Point = readonly number[];

/** One point, which splits the others along an axis. */
interface Branch {
  index: number;
  axis: number;
  below?: Branch;
  above?: Branch;
}

function treeOf(points: readonly Point[], indices: number[]): Branch | undefined {
  if (indices.length === 0) return undefined;
  const lengths = sideLengths(boxAround(indices.map((index) => points[index])));
  const axis = lengths.indexOf(Math.max(...lengths));
  const sorted = indices.toSorted((a, b) => points[a][axis] - points[b][axis]);
  const middle = sorted.length >> 1;
  const [below, above] = [sorted.slice(0, middle), sorted.slice(middle + 1)].map((half) => treeOf(points, half));
  return { index: sorted[middle], axis, below, above };
}

/** Returns a function that finds the nearest of the points to a place. With no points, the distance is infinite. */
export function nearestAmong(
  points: readonly Point[],
): (place: ArrayLike<number>) => { index: number; distance: number } {
  const root = treeOf(points, [...points.keys()]);
  return (place) => {
    let [index, leastSquare] = [-1, Infinity];
    function search(branch: Branch | undefined): void {
      if (!branch) return;
      const point = points[branch.index];
      let square = 0;
      for (let axis = 0; axis < point.length; axis++) square += (place[axis] - point[axis]) ** 2;
      if (square < leastSquare) [index, leastSquare] = [branch.index, square];
      const offset = place[branch.axis] - point[branch.axis];
      search(offset < 0 ? branch.below : branch.above);
      if (offset * offset < leastSquare) search(offset < 0 ? branch.above : branch.below);
    }
    search(root);
    return { index, distance: Math.sqrt(leastSquare) };
  };
}
