/** Values on the rectangles of a grid, x fastest and from the bottom up. */
export interface Gridded {
  /** The lines along x and along y. */
  lines: number[][];
  /** One array for each component. */
  components: Float64Array[];
}

/** A grid that may be larger than the bed. */
export interface GridOverBed extends Gridded {
  /** For each axis, the first and the last step that the bed reaches. */
  inBed: number[][];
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

/** The number of the bed's rectangle that holds a point, or of the nearest. */
export function rectangleAt({ lines, inBed }: GridOverBed, point: ArrayLike<number>): number {
  const step = (axis: number): number =>
    Math.min(Math.max(stepAt(lines[axis], point[axis]), inBed[axis][0]), inBed[axis][1]);
  return step(0) + (lines[0].length - 1) * step(1);
}

/**
 * The least γ of all the points at which four rectangles meet. The pressure there goes as r^γ (Kellogg, 1974), and for
 * the values a, b, c, d around it, 1 − sin²(γπ/2) = (ac − bd)²/((a + b)(b + c)(c + d)(d + a)). NaN marks no value.
 */
export function cornerExponent({ lines, inBed }: GridOverBed, valueIn: (rectangle: number) => number): number {
  const columns = lines[0].length - 1;
  let sharpest = 0;
  for (let row = inBed[1][0]; row < inBed[1][1]; row++) {
    for (let first = columns * row + inBed[0][0]; first < columns * row + inBed[0][1]; first++) {
      const [a, b, c, d] = [first, first + 1, first + columns + 1, first + columns].map(valueIn);
      const sharpness = (a * c - b * d) ** 2 / ((a + b) * (b + c) * (c + d) * (d + a));
      if (sharpness > sharpest) sharpest = sharpness;
    }
  }
  return (2 / Math.PI) * Math.acos(Math.sqrt(Math.min(sharpest, 1 - Number.EPSILON)));
}

export const evenLines = (count: number): number[] => Array.from({ length: count + 1 }, (_, line) => line);
