/** Values on the rectangles of a grid, x fastest and from the bottom up. */
export interface Gridded {
  /** The lines along x and along y. */
  lines: number[][];
  /** One array for each component. */
  components: Float64Array[];
}

/** The step of rising `lines` that holds a coordinate, or the nearest. */
export function stepAt(lines: ArrayLike<number>, coordinate: number): number {
  let [low, high] = [0, lines.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (coordinate < lines[middle]) high = middle;
    else low = middle;
  }
  return low;
}

/** The number of the rectangle that holds a point, or of the nearest. */
export function rectangleAt([x, y]: Gridded['lines'], point: ArrayLike<number>): number {
  return stepAt(x, point[0]) + (x.length - 1) * stepAt(y, point[1]);
}

export const evenLines = (count: number): number[] => Array.from({ length: count + 1 }, (_, line) => line);
