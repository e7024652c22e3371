// A grid of K in SI units, with its last axis pointing up.
import type { NdArray } from 'ndarray';
import { InputError } from '../../base/errors.js';
import { option, OptionError } from '../../base/option-names.js';
import { readUnit } from '../../base/units.js';
import { stridesOf, type Triple } from '../../geometry/pore-image.js';
import { naming } from '../../io/disk/bytes.js';
import { misreadingText } from '../../io/schema.js';
import { roundedText } from '../../io/text/digits.js';
import { largest } from '../../linalg/vector.js';
import { AXES, indicesIn, isPermeable, pickValues, type RockGrid } from '../../offline/upscaling/grid.js';
import { cellSizes } from './cell-sizes.js';
import { readFileGrid, type FileGrid } from './file-grid.js';
import type { UpscaleSettings } from './settings.js';

/** No porous medium has a K above this, in m². */
const GREATEST_LIKELY = 1e-5;

export type GridInput = { grid: RockGrid } & Pick<FileGrid, 'axes' | 'scan' | 'warnings'>;

/** Refuses a value that is no K, and makes cells with no value solid. */
function checkValues({ components, warnings }: FileGrid, shape: Triple): void {
  let missing = 0;
  for (const values of components) {
    values.forEach((value, cell) => {
      if (value >= 0 && value < Infinity) return;
      if (Number.isNaN(value)) {
        values[cell] = 0;
        missing++;
        return;
      }
      const place = stridesOf(shape).map((stride, axis) => (Math.floor(cell / stride) % shape[axis]) + 1);
      throw new InputError(
        `K is ${value} in column ${place[0]} of row ${place[1]}${shape[2] > 1 ? ` of layer ${place[2]}` : ''}. ` +
          'Give K itself, not its logarithm, and 0 where a cell is solid.',
      );
    });
  }
  if (missing > 0) warnings.push(`${missing} of the values ${missing > 1 ? 'are' : 'is'} NaN, and taken as solid.`);
}

/** Square metres in the unit of the values. */
function unitOf(file: FileGrid, given?: string): number {
  const unit = given ?? file.unit;
  if (unit === undefined) {
    const greatest = Math.max(...file.components.map(largest));
    const caveat =
      greatest > GREATEST_LIKELY ? `, though ${roundedText(greatest, 3)} m² is more than any rock has` : '';
    file.warnings.push(
      `The values have no unit, and are taken in m²${caveat}. Give it, as in ${option('unit', 'mD')}.`,
    );
    return 1;
  }
  const reading = readUnit(unit, 'permeability');
  if ('problem' in reading) throw new OptionError('unit', `${misreadingText(unit, reading)}.`);
  return reading.value;
}

function rockGridOf(file: FileGrid, settings: UpscaleSettings): GridInput {
  const { downwardAxis, warnings } = file;
  const dimension = file.shape.length === 2 ? 2 : 3;
  const shape = AXES.map((axis) => file.shape[axis] ?? 1) as Triple;
  checkValues(file, shape);
  const unit = unitOf(file, settings.unit);
  const sizes = cellSizes(file.shape, file.sizes, settings, warnings);

  const upwards = (along: number[], axis: number): number[] => (axis === downwardAxis ? along.toReversed() : along);
  const order = indicesIn(shape.map((count) => [0, count])).map(upwards);
  const components = file.components.map((values) => pickValues(values, shape, order).map((value) => value * unit));
  const grid: RockGrid = {
    dimension,
    widths: AXES.map((axis) => upwards(sizes[axis] ?? [1], axis)),
    permeability: AXES.map((axis) => components[axis] ?? components[0]),
    porosity: file.porosity && pickValues(file.porosity, shape, order),
  };
  // No flow leaves the plane of a 2D grid.
  if (dimension === 2) grid.permeability[2] = new Float64Array(components[0].length);
  const { porosity } = settings;
  if (porosity !== undefined) {
    if (grid.porosity) warnings.push(`${option('porosity')} replaces the deck's own PORO.`);
    grid.porosity = components[0].map((_, cell) => (isPermeable(grid, cell) ? porosity : 0));
  }
  return { grid, axes: file.axes, scan: file.scan, warnings };
}

export async function readRockGrid(source: string | NdArray, settings: UpscaleSettings): Promise<GridInput> {
  const file = await readFileGrid(source, settings);
  return naming(typeof source === 'string' ? source : 'grid', () => rockGridOf(file, settings));
}
