import { InputError } from '../../base/errors.js';
import { option } from '../../base/option-names.js';
import type { Range, Triple } from '../../geometry/pore-image.js';

/** The x, y and z ranges of a crop such as "0:100,50:,:". Without one, the whole image. */
export function parseCrop(crop: string | undefined, shape: Triple): Range[] {
  const whole = shape.map((size): Range => [0, size]);
  if (crop === undefined) return whole;
  const sizes = shape.slice(0, shape[2] > 1 ? 3 : 2);
  const parts = crop.split(',').map((part) => /^(\d*)\s*:\s*(\d*)$/.exec(part.trim()));
  const refusal = (cause: string): InputError =>
    new InputError(
      `${option('crop', crop)} ${cause}. The whole image is ${sizes.map((size) => `0:${size}`).join(',')}.`,
    );

  return whole.map((range, axis) => {
    const part = parts[axis];
    if (axis >= sizes.length && !part) return range;
    if (!part || parts.length > 3)
      throw refusal(`must give a range start:end for each of ${sizes.length > 2 ? 'x, y and z' : 'x and y'}`);
    const [start, end] = [Number(part[1]), part[2] === '' ? shape[axis] : Number(part[2])];
    if (end > shape[axis]) throw refusal(`reaches outside the image along ${'xyz'[axis]}`);
    if (start >= end) throw refusal(`is empty along ${'xyz'[axis]}`);
    return [start, end];
  });
}

/** The columns, rows and slices of a crop. In a 2D image y points up, while rows are counted from the top. */
export function boxOf(ranges: Range[], [, height, depth]: Triple): Range[] {
  return depth > 1 ? ranges : ranges.with(1, [height - ranges[1][1], height - ranges[1][0]]);
}
