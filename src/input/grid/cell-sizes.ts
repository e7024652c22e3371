// The sizes of a grid's cells, from its file or from the options.
import { option, OptionError } from '../../base/option-names.js';
import { readQuantity } from '../../base/units.js';
import { misreadingText, shown } from '../../io/schema.js';
import type { Lengths, UpscaleSettings } from './settings.js';

const SIZE_KEYS = ['dx', 'dy', 'dz'] as const;

function readLengths(key: string, given: Lengths): number[] {
  const texts = typeof given === 'object' ? given.map(String) : String(given).split(/,|[x×](?!\s*10[\^⁻])/);
  const readings = texts.map((text) => {
    const reading = readQuantity(text, 'length');
    if ('problem' in reading) throw new OptionError(key, `${misreadingText(text, reading)}.`);
    if (reading.value <= 0) throw new OptionError(key, `${shown(text)} is not positive. Give a length above zero.`);
    return reading;
  });
  const withUnits = readings.filter(({ unit }) => unit !== '');
  if (withUnits.length === 0 || withUnits.length === readings.length) return readings.map(({ value }) => value);
  const { unit } = readings[readings.length - 1];
  if (unit === '' || withUnits.length > 1)
    throw new OptionError(key, 'only some of its lengths have a unit. Give one after each, or after the last alone.');
  return readLengths(
    key,
    texts.map((text, k) => (readings[k].unit ? text : `${text} ${unit}`)),
  );
}

/** `wanted` lengths from that many, or from one. */
function repeated(key: string, given: Lengths, wanted: number, what: string): number[] {
  const lengths = readLengths(key, given);
  if (lengths.length === wanted) return lengths;
  if (lengths.length === 1) return Array<number>(wanted).fill(lengths[0]);
  throw new OptionError(
    key,
    `it has ${lengths.length} lengths, and the grid has ${wanted} ${what}. Give as many, or one.`,
  );
}

/**
 * Metres along each axis of `shape`, in the order of the file. `stated` are the sizes that the file gives. Where nothing
 * gives any, the cells are 1 m long, and a warning says so.
 */
export function cellSizes(
  shape: number[],
  stated: (number[] | undefined)[],
  settings: UpscaleSettings,
  warnings: string[],
): number[][] {
  if (shape.length === 2 && settings.dz !== undefined) throw new OptionError('dz', 'the grid is 2D. Leave it out.');
  const { spacing } = settings;
  const edges = spacing === undefined ? undefined : repeated('spacing', spacing, shape.length, 'axes');
  const sizes = shape.map((count, axis) => {
    const key = SIZE_KEYS[axis];
    const own = settings[key];
    if (own !== undefined) return repeated(key, own, count, `cells along ${'xyz'[axis]}`);
    return edges && Array<number>(count).fill(edges[axis]);
  });
  const replaced = [...'xyz'].filter((_, axis) => sizes[axis] && stated[axis]);
  if (replaced.length > 0) warnings.push(`The options replace the file's own cell sizes along ${replaced.join(', ')}.`);

  const known = sizes.map((own, axis) => own ?? stated[axis]);
  // The size along an axis that is one cell long changes no K.
  const missing = known.findIndex((own, axis) => !own && shape[axis] > 1);
  if (missing >= 0 && known.some(Boolean))
    throw new OptionError(SIZE_KEYS[missing], 'it is missing, while other axes have cell sizes. Give it too.');
  if (missing >= 0) {
    const example = option('spacing', ['20m', '10m', '2m'].slice(-shape.length).join());
    warnings.push(
      `No cell sizes are given, so the cells are taken as ${shape.length === 2 ? 'squares' : 'cubes'} of 1 m. ` +
        `K depends on their proportions: give them, as in ${example}.`,
    );
  }
  return known.map((own, axis) => own ?? Array<number>(shape[axis]).fill(1));
}
