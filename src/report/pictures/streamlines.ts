import { arrayOf, type GridFields } from '../../geometry/grid-fields.js';

/** Points in the order of the flow. */
export type Streamline = number[][];

/** Flow slower than this fraction of the fastest is rounding. */
const STILL = 1e-7;
/** A line ends in a box that so many have crossed. That also ends a line that circles. */
const CROWD = 5;
/** The longest line, in sides of the grid. */
const LONGEST = 4;

/** The number of the voxel that holds a point of a streamline. */
export function voxelAt({ shape, spacing, origin }: GridFields, point: number[]): number {
  return point.reduceRight((voxel, x, axis) => voxel * shape[axis] + Math.floor((x - origin[axis]) / spacing[axis]), 0);
}

/** The velocity in voxels per unit time, at a point in voxels; zero in solid. In a flat grid, its part in the plane. */
function interpolator(grid: GridFields, name: string): (point: number[]) => number[] {
  const { shape, spacing } = grid;
  const [velocity, pore] = [name, 'pore'].map((field) => arrayOf(grid, field).values);
  const dimension = shape[2] > 1 ? 3 : 2;
  const strides = [1, shape[0], shape[0] * shape[1]];
  return (point) => {
    const sum = [0, 0, 0];
    if (!point.every((x, axis) => x >= 0 && x < shape[axis])) return sum;
    if (!pore[point.reduce((voxel, x, axis) => voxel + Math.floor(x) * strides[axis], 0)]) return sum;
    for (let corner = 0; corner < 2 ** dimension; corner++) {
      let [voxel, weight] = [0, 1];
      for (let axis = 0; axis < dimension; axis++) {
        const index = Math.floor(point[axis] - 0.5) + ((corner >> axis) & 1);
        weight *= 1 - Math.abs(point[axis] - 0.5 - index);
        voxel += Math.min(shape[axis] - 1, Math.max(0, index)) * strides[axis];
      }
      for (let axis = 0; axis < dimension; axis++) sum[axis] += (weight * velocity[3 * voxel + axis]) / spacing[axis];
    }
    return sum;
  };
}

/**
 * Streamlines of a vector field, by the midpoint rule. The grid is cut into boxes, `density` along its longest side,
 * and a line starts in each box that none has crossed yet, fastest first, until there are `most`.
 */
export function streamlines(grid: GridFields, name: string, density: number, most = Infinity): Streamline[] {
  const { shape, spacing, origin } = grid;
  const velocityAt = interpolator(grid, name);
  const side = Math.max(...shape);
  const step = Math.min(1, side / 200);
  const counts = shape.map((size) => Math.ceil((density * size) / side));
  const boxOf = (point: number[]): number =>
    point.reduceRight((box, x, axis) => box * counts[axis] + Math.floor((x * counts[axis]) / shape[axis]), 0);
  const crossings = new Uint8Array(counts[0] * counts[1] * counts[2]);
  const seeds = Array.from(crossings, (_, box) => {
    const place = [box % counts[0], Math.floor(box / counts[0]) % counts[1], Math.floor(box / counts[0] / counts[1])];
    const point = place.map((index, axis) => ((index + 0.5) * shape[axis]) / counts[axis]);
    return { point, speed: Math.hypot(...velocityAt(point)) };
  }).sort((a, b) => b.speed - a.speed);
  const slowest = STILL * seeds[0].speed;

  function advanced(from: number[], along: number[], length: number): number[] | undefined {
    const velocity = velocityAt(along);
    const speed = Math.hypot(...velocity);
    return speed > slowest ? from.map((x, axis) => x + (length * velocity[axis]) / speed) : undefined;
  }
  const distance = (a: number[], b: number[]): number => Math.hypot(...a.map((x, axis) => x - b[axis]));

  function trace(seed: number[], length: number): { points: number[][]; isClosed: boolean } {
    const points = [seed];
    for (let point = seed; points.length < (LONGEST * side) / step; points.push(point)) {
      const middle = advanced(point, point, length / 2);
      const next = middle && advanced(point, middle, length);
      // Where the flow meets a stagnation point, the steps swing to and fro.
      if (!next || !advanced(next, next, 0) || distance(next, points.at(-2) ?? point) < step / 2) break;
      if (points.length > 8 && distance(next, seed) < step) return { points: [...points, seed], isClosed: true };
      if (boxOf(next) !== boxOf(point) && crossings[boxOf(next)]++ >= CROWD) break;
      point = next;
    }
    return { points, isClosed: false };
  }

  const lines: Streamline[] = [];
  for (const { point, speed } of seeds) {
    if (speed <= slowest || lines.length >= most) break;
    if (crossings[boxOf(point)]++ > 0) continue;
    const ahead = trace(point, step);
    const behind = ahead.isClosed ? [] : trace(point, -step).points.slice(1);
    const line = [...behind.reverse(), ...ahead.points];
    if (line.length * step < side / density) continue;
    lines.push(line.map((place) => place.map((x, axis) => origin[axis] + x * spacing[axis])));
  }
  return lines;
}
