// Random fields of K for tests and benchmarks.
import { seededUniforms } from '../../src/study/sampling/random.js';

/**
 * A lognormal field with x fastest, whose greatest value is `contrast` times its least, and whose median is about 1.
 * The logarithm is white noise, passed along each axis through a filter with this correlation length in cells.
 */
export function lognormalField(shape: number[], contrast: number, correlation: number[], seed = 1): Float64Array {
  const random = seededUniforms('lognormal', seed);
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const field = Float64Array.from({ length: shape[0] * shape[1] * shape[2] }, normal);
  [1, shape[0], shape[0] * shape[1]].forEach((stride, axis) => {
    const kept = Math.exp(-1 / correlation[axis]);
    for (let cell = 0; cell < field.length; cell++) {
      if (Math.floor(cell / stride) % shape[axis] === 0) continue;
      field[cell] = kept * field[cell - stride] + Math.sqrt(1 - kept ** 2) * field[cell];
    }
  });
  const [least, most] = [field.reduce((a, b) => Math.min(a, b)), field.reduce((a, b) => Math.max(a, b))];
  return field.map((value) => contrast ** ((value - (least + most) / 2) / (most - least)));
}
