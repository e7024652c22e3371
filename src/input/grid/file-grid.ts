// The values of a grid of K as a file stores them: a deck, a table of text, or an array.
import type { NdArray } from 'ndarray';
import { statSync } from 'node:fs';
import { InputError } from '../../base/errors.js';
import { option, OptionError } from '../../base/option-names.js';
import type { Triple } from '../../geometry/pore-image.js';
import { naming } from '../../io/disk/bytes.js';
import { readBytes } from '../../io/disk/files.js';
import { readDeckGrid } from '../../io/grdecl/grid.js';
import { isGrdecl } from '../../io/grdecl/keywords.js';
import { scanBlocksIn, type ScanBlocks } from '../../io/grdecl/scan-blocks.js';
import { isImageName } from '../../io/images/formats.js';
import { openImage, readBox } from '../../io/images/read.js';
import { shapeOf, type Spacing } from '../../io/images/source.js';
import { MAX_TEXT_BYTES } from '../../io/limits.js';
import { decodeText } from '../../io/text/characters.js';
import { parseNumberTable } from '../../io/text/number-table.js';
import { checkGridFits } from '../../offline/upscaling/memory.js';
import type { UpscaleSettings } from './settings.js';

/** Lists are over the grid's two or three axes, and values are in the file's order, with x fastest. */
export interface FileGrid {
  shape: number[];
  /** K along each axis, or one array for all. NaN marks a cell with no value. */
  components: Float64Array[];
  /** In metres, where the file states them. */
  sizes: (number[] | undefined)[];
  porosity?: Float64Array;
  /** The unit that the format fixes. */
  unit?: string;
  /** The axis whose cells are stored from the top down, if there is one. */
  downwardAxis?: number;
  /** How x, y and z lie in the file. */
  axes: string;
  scan?: ScanBlocks;
  warnings: string[];
}

function refuseStray(settings: UpscaleSettings, keys: (keyof UpscaleSettings)[], kind: string): void {
  const stray = keys.find((key) => settings[key] !== undefined);
  if (stray) throw new OptionError(stray, `it does not apply to ${kind}. Leave it out.`);
}

function readDeck(text: string, path: string, settings: UpscaleSettings): FileGrid {
  refuseStray(settings, ['dtype', 'array'], 'a deck');
  const deck = readDeckGrid(text, { path, shape: settings.shape, shapeOption: option('shape') });
  const scan = scanBlocksIn(text);
  const slice = settings.slice ?? (scan?.dimension === 2 ? 'j=1' : undefined);
  const [across, index] = slice ? ['ijk'.indexOf(slice[0]), Number(slice.slice(2))] : [-1, 0];
  if (index > deck.shape[across])
    throw new OptionError(
      'slice',
      `the deck has ${deck.shape[across]} cells along ${'ijk'[across]}. Take one of those.`,
    );
  const axes = [0, 1, 2].filter((axis) => axis !== across);
  const ranges = deck.shape.map((count, axis): [number, number] => (axis === across ? [index - 1, index] : [0, count]));
  const shape = axes.map((axis) => deck.shape[axis]);
  checkGridFits([...shape, 1].slice(0, 3));

  const cells = shape.reduce((product, count) => product * count);
  const components = axes.map(() => new Float64Array(cells));
  const porosity = new Float64Array(cells);
  let filled = 0;
  for (let k = ranges[2][0]; k < ranges[2][1]; k++) {
    for (let j = ranges[1][0]; j < ranges[1][1]; j++) {
      for (let i = ranges[0][0]; i < ranges[0][1]; i++, filled++) {
        const cell: Triple = [i, j, k];
        if (!deck.isActive(cell)) continue;
        axes.forEach((axis, own) => (components[own][filled] = deck.permeability(cell, axis)));
        porosity[filled] = deck.porosity(cell) * deck.netToGross(cell);
      }
    }
  }
  const steps = deck.steps(ranges, axes);
  return {
    shape,
    components,
    sizes: axes.map((axis, own) => (deck.statesSize(axis) ? steps[own] : undefined)),
    porosity: porosity.some(Number.isNaN) ? undefined : porosity,
    unit: 'mD',
    downwardAxis: across === 2 ? undefined : axes.length - 1,
    axes: axes.map((axis, own) => `${'xyz'[own]} ${axis === 2 ? 'up, against' : 'along'} ${'ijk'[axis]}`).join(', '),
    scan,
    warnings: deck.isIsotropic ? ['The deck has only PERMX, which is taken for every direction.'] : [],
  };
}

/** A 2D grid stands as it is seen, with its first row on top. */
function storedGrid(shape: number[], components: Float64Array[], spacing?: Spacing): FileGrid {
  const edges = shape.map((_, axis) => spacing?.edges.at(axis) ?? 0);
  const hasEdges = edges.every((edge) => edge > 0) && (spacing?.unit !== undefined || edges.some((edge) => edge !== 1));
  const hasNoUnit = hasEdges && spacing?.unit === undefined;
  return {
    shape,
    components,
    sizes: shape.map((count, axis) =>
      hasEdges ? Array<number>(count).fill(edges[axis] * (spacing?.unit ?? 1)) : undefined,
    ),
    downwardAxis: shape.length === 2 ? 1 : undefined,
    axes: shape.length === 2 ? 'x to the right, y up' : 'x is the column, y the row, z the slice',
    warnings: hasNoUnit
      ? ["The file's spacing has no unit, and is taken in metres. Only its proportions change K."]
      : [],
  };
}

function readTable(text: string, settings: UpscaleSettings): FileGrid {
  refuseStray(settings, ['slice', 'dtype', 'array'], 'a table of text');
  const { rows, columns, at } = parseNumberTable(text);
  const shape = settings.shape ?? [columns, rows];
  const sizes = shapeOf(shape, option('shape'));
  if (sizes[0] * sizes[1] * sizes[2] !== rows * columns)
    throw new OptionError('shape', `the file has ${rows * columns} numbers. Give sizes with that product.`);
  checkGridFits(sizes);
  const values = new Float64Array(rows * columns).map((_, cell) => at(Math.floor(cell / columns), cell % columns));
  const grid = storedGrid(shape, [values]);
  if (!settings.shape && columns === 1)
    grid.warnings.push(
      `The file is one column, and is taken as layers. For a flattened grid, give ${option('shape')}.`,
    );
  return grid;
}

/** An array is indexed [z, y, x], or in 2D [row, column]. */
function valuesOfArray(array: NdArray): Float64Array {
  const [nx, ny, nz] = shapeOf(array.shape.toReversed(), "the array's shape");
  checkGridFits([nx, ny, nz]);
  const values = new Float64Array(nx * ny * nz);
  for (let z = 0, cell = 0; z < nz; z++) {
    for (let y = 0; y < ny; y++) {
      for (let x = 0; x < nx; x++)
        values[cell++] = Number(array.dimension === 3 ? array.get(z, y, x) : array.get(y, x));
    }
  }
  return values;
}

async function readArrays(path: string, settings: UpscaleSettings): Promise<FileGrid> {
  refuseStray(settings, ['slice'], 'an array');
  const grids: FileGrid[] = [];
  for (const array of settings.array?.split(',') ?? [undefined]) {
    const source = await openImage(path, { shape: settings.shape, dtype: settings.dtype, array });
    if (source.colour) throw new InputError('it holds colours. Give an array of values.');
    if (source.isLossy) throw new InputError('its compression has changed its values. Give them as TIFF or NPY.');
    checkGridFits(source.shape);
    const image = await readBox(
      source,
      source.shape.map((end) => [0, end]),
    );
    const grid = storedGrid(image.shape.toReversed(), [valuesOfArray(image)], source.spacing);
    grids.push({ ...grid, warnings: [...(source.warnings ?? []), ...grid.warnings] });
  }
  const [{ shape }] = grids;
  if (grids.some((other) => String(other.shape) !== String(shape)))
    throw new OptionError('array', 'these arrays differ in shape. Name arrays of one grid.');
  if (grids.length > 1 && grids.length !== shape.length)
    throw new OptionError('array', `the grid has ${shape.length} axes. Name one array, or one for each axis.`);
  return { ...grids[0], components: grids.flatMap(({ components }) => components) };
}

/** Each message names the file. */
export async function readFileGrid(source: string | NdArray, settings: UpscaleSettings): Promise<FileGrid> {
  if (typeof source !== 'string') {
    refuseStray(settings, ['slice', 'shape', 'dtype', 'array'], 'an array in memory');
    return naming('grid', () => storedGrid(source.shape.toReversed(), [valuesOfArray(source)]));
  }
  const isArray = settings.dtype !== undefined || (isImageName(source) && !/\.dat$/i.test(source));
  if (isArray && !isGrdecl(source)) return naming(source, () => readArrays(source, settings));
  if (/\.(json|ya?ml)$/i.test(source) || (await naming(source, () => statSync(source).isDirectory()))) {
    throw new InputError(
      `${source}: it is no grid of K. Give a deck, such as a study's blocks.grdecl, an array or a table of numbers.`,
    );
  }
  const bytes = readBytes(source, MAX_TEXT_BYTES);
  return naming(source, () =>
    isGrdecl(source) ? readDeck(decodeText(bytes), source, settings) : readTable(decodeText(bytes), settings),
  );
}
