import { sideLengths, type Box } from '../../geometry/box.js';
import type { SampledFields } from '../../mesh/sampled.js';
import type { GridFields } from '../../geometry/grid-fields.js';

/** A pixel on the edge between two cells must not fall through. */
export const EDGE_ROUNDING = 1e-9;

export function frameOf({ points }: Pick<SampledFields, 'points'>, dimension = 2): Box {
  const [low, high] = [Infinity, -Infinity].map((start) => [start, start, start]);
  points.forEach((coordinate, i) => {
    low[i % 3] = Math.min(low[i % 3], coordinate);
    high[i % 3] = Math.max(high[i % 3], coordinate);
  });
  return { low: low.slice(0, dimension), high: high.slice(0, dimension) };
}

/** The shifts by whole periods that bring three coordinates to meet [0, length]. No period: no shift. */
function shifts([a, b, c]: number[], length: number, period: number): number[] {
  if (!period) return [0];
  const found: number[] = [];
  const [least, most] = [Math.min(a, b, c), Math.max(a, b, c)];
  for (let count = Math.ceil(-most / period); least + count * period <= length; count++) found.push(count * period);
  return found;
}

/** The fields of a 2D mesh at the centres of `shape` pixels that fill the frame. The mesh repeats with `periods`. */
export function rasterise(mesh: SampledFields, { low, high }: Box, shape: number[], periods = [0, 0]): GridFields {
  const [width, height] = shape;
  const spacing = [0, 1].map((axis) => (high[axis] - low[axis]) / shape[axis]);
  const pore = new Uint8Array(width * height);
  const data = mesh.data.map((array) => ({ ...array, values: new Float32Array(array.components * pore.length) }));

  // The triangle at hand: its points, and their places in pixels from the centre of the first.
  const [corners, xs, ys] = [0, 1, 2].map(() => [0, 0, 0]);

  function blend(pixel: number, b: number, c: number): void {
    pore[pixel] = 1;
    for (let field = 0; field < data.length; field++) {
      const { components, values } = mesh.data[field];
      for (let k = 0; k < components; k++) {
        data[field].values[components * pixel + k] =
          (1 - b - c) * values[components * corners[0] + k] +
          b * values[components * corners[1] + k] +
          c * values[components * corners[2] + k];
      }
    }
  }

  function fill(dx: number, dy: number): void {
    const area = (xs[1] - xs[0]) * (ys[2] - ys[0]) - (xs[2] - xs[0]) * (ys[1] - ys[0]);
    const left = Math.max(0, Math.floor(Math.min(xs[0], xs[1], xs[2]) + dx));
    const right = Math.min(width - 1, Math.ceil(Math.max(xs[0], xs[1], xs[2]) + dx));
    const top = Math.min(height - 1, Math.ceil(Math.max(ys[0], ys[1], ys[2]) + dy));
    for (let j = Math.max(0, Math.floor(Math.min(ys[0], ys[1], ys[2]) + dy)); j <= top; j++) {
      for (let i = left; i <= right; i++) {
        const x = i - dx - xs[0];
        const y = j - dy - ys[0];
        const b = (x * (ys[2] - ys[0]) - (xs[2] - xs[0]) * y) / area;
        const c = ((xs[1] - xs[0]) * y - x * (ys[1] - ys[0])) / area;
        if (Math.min(b, c, 1 - b - c) >= -EDGE_ROUNDING) blend(i + width * j, b, c);
      }
    }
  }

  for (let first = 0; first < mesh.triangles.length; first += 3) {
    for (let k = 0; k < 3; k++) {
      corners[k] = mesh.triangles[first + k];
      xs[k] = (mesh.points[3 * corners[k]] - low[0]) / spacing[0] - 0.5;
      ys[k] = (mesh.points[3 * corners[k] + 1] - low[1]) / spacing[1] - 0.5;
    }
    for (const dx of shifts(xs, width, periods[0] / spacing[0])) {
      for (const dy of shifts(ys, height, periods[1] / spacing[1])) fill(dx, dy);
    }
  }
  return {
    shape: [width, height, 1],
    spacing: [spacing[0], spacing[1], 1],
    origin: [low[0], low[1], 0],
    data: [{ name: 'pore', components: 1, values: pore }, ...data],
  };
}

/** Square pixels, `longest` of them along the frame's longest side. */
export function pixelsFor(frame: Box, longest: number): number[] {
  const sides = sideLengths(frame);
  return sides.map((side) => Math.max(1, Math.round((longest * side) / Math.max(...sides))));
}
