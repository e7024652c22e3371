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
 * Where rectangles with the values a, b, c, d meet, the pressure goes as r^γ (Kellogg, 1974). That leaves an error of
 * h^2γ, which is 1/(4^γ − 1) times the change from a mesh of twice the step. Returns that factor.
 */
function factorAt([a, b, c, d]: number[]): number {
  const squaredCosine = (a * c - b * d) ** 2 / ((a + b) * (b + c) * (c + d) * (d + a));
  const exponent = (2 / Math.PI) * Math.acos(Math.sqrt(Math.min(squaredCosine, 1 - Number.EPSILON)));
  return 1 / (4 ** exponent - 1);
}

/**
 * The mean of the corners' factors that exceed 1, each weighted by its excess. So mild corners do not hide a sharp one,
 * and a random field's mean does not grow with its size. NaN marks a rectangle with no value.
 */
export function cornerFactor({ lines, inBed }: GridOverBed, valueIn: (rectangle: number) => number): number {
  const columns = lines[0].length - 1;
  let [sum, weight] = [0, 0];
  for (let row = inBed[1][0]; row < inBed[1][1]; row++) {
    for (let first = columns * row + inBed[0][0]; first < columns * row + inBed[0][1]; first++) {
      const factor = factorAt([first, first + 1, first + columns + 1, first + columns].map(valueIn));
      if (factor > 1) [sum, weight] = [sum + factor * (factor - 1), weight + factor - 1];
    }
  }
  return weight > 0 ? sum / weight : 1;
}

/** For each line along an axis, the largest ratio of two values that it parts within the bed; 1 if it parts none. */
export function contrastsAcross({ lines, components, inBed }: GridOverBed, axis: number): number[] {
  const strides = [1, lines[0].length - 1];
  const contrasts = lines[axis].map(() => 1);
  for (const values of components) {
    for (let line = inBed[axis][0] + 1; line <= inBed[axis][1]; line++) {
      for (let step = inBed[1 - axis][0]; step <= inBed[1 - axis][1]; step++) {
        const beyond = line * strides[axis] + step * strides[1 - axis];
        const ratio = values[beyond] / values[beyond - strides[axis]];
        contrasts[line] = Math.max(contrasts[line], ratio || 1, 1 / ratio || 1);
      }
    }
  }
  return contrasts;
}

export const evenLines = (count: number): number[] => Array.from({ length: count + 1 }, (_, line) => line);
