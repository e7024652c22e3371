// What an HDF5 dataset says of its axes: their names, as NetCDF, h5py and ilastik give them, and their coordinates.
import { posix } from 'node:path';
import { Dataset } from 'h5wasm/node';
import { InputError } from '../../../base/errors.js';
import { option } from '../../../base/option-names.js';
import type { Triple } from '../../../geometry/pore-image.js';
import { arrayAxes, matlabWarnings, namedAxes, type ArrayAxes } from '../array-axes.js';
import { metresIn } from '../header.js';
import { checkSliceSize } from '../payload.js';
import { unsupported, type Spacing } from '../source.js';
import { numbersOf, textsOf } from './attributes.js';

/** Such as x, nx, dim_x or tomo_xdim. */
const SPACE_AXIS = /^(?:n|dim|\w+_)?([xyz])(?:_?dim)?$/i;
const OTHER_AXIS = /^(t|time|c|channels?|bands?|rgb)$/i;
/** Writers agree neither on the unit of these nor on the order of their axes. */
const PRIVATE_SPACING = /(voxel|pixel)_?(size|spacing)|^(spacing|resolution)$/i;
/** Coordinates may miss even steps by this fraction of one. */
const ROUNDING = 0.02;

/** One of a dataset's axes that is longer than 1. */
interface Dimension {
  index: number;
  size: number;
  name: string;
  coordinates?: Dataset;
}

/** Slowest first. */
function dimensionsOf(dataset: Dataset): Dimension[] {
  const labels = textsOf(dataset, 'DIMENSION_LABELS');
  const tags = Array.from(
    textsOf(dataset, 'axistags')
      .join()
      .matchAll(/"key":\s*"(\w+)"/g),
    ([, key]) => key,
  );
  const hasScales = Object.hasOwn(dataset.attrs, 'DIMENSION_LIST');
  return (dataset.shape ?? []).flatMap((size, index) => {
    if (size === 1) return [];
    const path = hasScales ? dataset.get_attached_scales(index).at(0) : undefined;
    const scale = path === undefined ? null : dataset.root.get(path);
    // NetCDF keeps an empty dataset for a dimension that has no coordinates.
    const hasValues = scale instanceof Dataset && !/not a netCDF variable/.test(textsOf(scale, 'NAME').join());
    const name = labels[index] || tags[index] || posix.basename(path ?? '');
    return [{ index, size, name, coordinates: hasValues ? scale : undefined }];
  });
}

/** Axes that are named x, y and z are those, in any order. Otherwise the last one is x. */
function axesOf(dimensions: Dimension[]): ArrayAxes {
  const other = dimensions.find(({ name }) => OTHER_AXIS.test(name));
  if (other) throw unsupported(`an array with ${other.size} entries along "${other.name}", which is no axis in space,`);
  const plain = arrayAxes(
    dimensions.map(({ size }) => size),
    false,
  );
  const letters = dimensions.toReversed().map(({ name }) => SPACE_AXIS.exec(name)?.[1].toLowerCase() ?? '');
  if (letters.includes('') || new Set(letters).size < letters.length) return plain;
  const ranks = letters.map((letter) => letters.toSorted().indexOf(letter));
  return namedAxes(plain.storedShape, [...ranks, 2].slice(0, 3) as Triple);
}

/** The step between coordinates, and the metres in its unit. */
function stepOf({ name, size, coordinates }: Dimension): { step: number; unit?: number } | undefined {
  if (String(coordinates?.shape) !== String(size) || !coordinates) return undefined;
  checkSliceSize(size, 1, 8);
  const places = [coordinates.json_value].flat().map(Number);
  const step = (places[size - 1] - places[0]) / (size - 1);
  if (!places.every((place, k) => Math.abs(place - places[0] - k * step) <= ROUNDING * Math.abs(step)))
    throw new InputError(`the coordinates of "${name}" are not evenly spaced. Resample the image to an even grid.`);
  return { step: Math.abs(step), unit: metresIn(textsOf(coordinates, 'units').join()) };
}

/** `dimensions` are those along x, y and z. */
function spacingOf(dataset: Dataset, dimensions: Dimension[]): Spacing | undefined {
  const steps = dimensions.flatMap((dimension) => stepOf(dimension) ?? []);
  if (steps.length === dimensions.length) {
    const [{ unit }] = steps;
    return { edges: steps.map((own) => (unit && own.unit ? (own.step * own.unit) / unit : own.step)), unit };
  }
  // Fiji and ilastik list these as z, y, x.
  const edges = numbersOf(dataset, 'element_size_um').toReversed();
  return edges.length >= 2 ? { edges, unit: 1e-6 } : undefined;
}

function privateSpacingWarnings(dataset: Dataset): string[] {
  const names = [dataset, dataset.root].flatMap(({ attrs }) => Object.keys(attrs));
  const name = names.find((other) => PRIVATE_SPACING.test(other));
  if (name === undefined) return [];
  return [
    `The attribute "${name}" has no standard meaning, and was not applied. Only ${option('voxel')} sets the edges.`,
  ];
}

export interface DatasetGeometry extends ArrayAxes {
  /** The dataset's axis that counts the stored slices. A picture has none. */
  sliceAxis?: number;
  spacing?: Spacing;
  warnings: string[];
}

export function geometryOf(dataset: Dataset): DatasetGeometry {
  const dimensions = dimensionsOf(dataset);
  const sliceAxis = dimensions.length === 3 ? dimensions[0].index : undefined;
  if (Object.hasOwn(dataset.attrs, 'MATLAB_class')) {
    // MATLAB stores its column-major arrays with their sizes reversed.
    const axes = arrayAxes(dimensions.map(({ size }) => size).toReversed(), true);
    return { ...axes, sliceAxis, warnings: matlabWarnings(posix.basename(dataset.path), axes.shape) };
  }
  const axes = axesOf(dimensions);
  const inSpace = dimensions.map((_, axis) => dimensions[dimensions.length - 1 - axes.storedAxes.indexOf(axis)]);
  const spacing = spacingOf(dataset, inSpace);
  return { ...axes, sliceAxis, spacing, warnings: spacing ? [] : privateSpacingWarnings(dataset) };
}
