// How a cell result came about, in words, for the terminal and the report.
import { roundedText } from '../io/text/digits.js';
import type { CellResult } from './cell.js';

const BOUNDARIES = {
  periodic: 'periodic',
  sealed: 'sealed: fixed pressures on the end faces, no-slip sides',
  mirror: 'mirror: fixed pressures on the end faces, free-slip sides',
};

export function lengthText(metres: number): string {
  const [unit, size] =
    metres < 1e-6 ? ['nm', 1e-9] : metres < 1e-3 ? ['µm', 1e-6] : metres < 1 ? ['mm', 1e-3] : ['m', 1];
  return `${roundedText(metres / size, 7)} ${unit}`;
}

/** The name of the length that the result's numbers are in. */
export function unitName({ image, upscaling }: CellResult): string {
  if (upscaling) return 'm';
  return image ? 'voxel' : 'cell units';
}

export function cellName({ input, image }: CellResult): string {
  return input.file ?? (image ? 'an image' : 'a cell');
}

/** What the Péclet and Reynolds numbers refer to. */
export function meanFlowText(result: CellResult): string {
  const { axis, grain } = result.meanFlow ?? { axis: 0, grain: 1 };
  const unit = `${result.image ? 'voxel' : 'cell unit'}${grain === 1 ? '' : 's'}`;
  return `the flux along ${'xyz'[axis]} and a length of ${roundedText(grain)} ${unit}`;
}

export function interfacePlace(offset: number): string {
  const height = offset === 0 ? 'on' : `${Math.abs(offset)} ${offset > 0 ? 'above' : 'below'}`;
  return `${height} the highest solid point`;
}

/** To the digits that hold: 2D shapes are integrated exactly, voxels are counted, and 3D shapes are sampled. */
export function porosityText({ image, dimension }: CellResult, porosity: number): string {
  return porosity.toFixed(image ? 6 : dimension === 2 ? 8 : 4);
}

function imageFacts({ image, dimension, length, boundary, input }: CellResult): string[][] {
  if (!image) return [];
  const { crop, refine = 1, bin = 1, denoise, boundary: chosen } = input.options;
  const reason = boundary === 'periodic' ? 'opposite faces match' : 'opposite faces differ';
  const sizeText = (size: number): string => (length === null ? roundedText(size, 7) : lengthText(size * length));
  const edges = image.edges ?? (length === null ? undefined : [1]);
  const size = `${image.shape.join(' × ')} voxels${edges ? ` of ${edges.map(sizeText).join(' × ')}` : ''}`;
  const steps = [
    ...(image.edges ? ['with the edge along x as the unit'] : []),
    ...(crop ? [`cropped to ${crop}`] : []),
    ...(denoise ? ['denoised'] : []),
    ...(bin > 1 ? [`each joined from ${Array(dimension).fill(bin).join(' × ')} of the file's`] : []),
    ...(refine > 1 ? [`refined ${refine} times`] : []),
  ];
  const { sampleFraction: fraction } = image;
  return [
    ['Image', [size, ...steps].join(', ')],
    ...(fraction
      ? [['Sample', `${(100 * fraction).toFixed(1)}% of those; porosity and K are per its own volume`]]
      : []),
    ['Axes', dimension === 2 ? 'x to the right, y up' : 'x is the column, y the row, z the slice'],
    ['Pore values', `${image.pore}${image.shade ? ` (${image.shade})` : ''}`],
    ...(image.porousFraction
      ? [
          [
            'Porous',
            `${input.options.porous}: ${(100 * image.porousFraction).toFixed(1)}% of the sample, not counted in the porosity`,
          ],
        ]
      : []),
    ...(image.depth
      ? [
          [
            'Depth',
            `${sizeText(image.depth)}${length === null ? ' voxels' : ''} between two walls; K is per the layer's section`,
          ],
        ]
      : []),
    ['Boundary', `${BOUNDARIES[boundary]}${chosen ? '' : ` (${reason})`}`],
  ];
}

/** How far K moves with the threshold of a grey image, along the axis where it moves most. */
function thresholdFacts({ image }: CellResult): string[][] {
  const changes = image?.threshold?.change.filter((change) => change !== null) ?? [];
  if (!image?.threshold || changes.length === 0) return [];
  const { value, step } = image.threshold;
  const percent = 100 * Math.max(...changes.map(Math.abs));
  const amount = percent < 1 ? 'less than 1%' : `about ${roundedText(percent, 2)}%`;
  return [['Threshold', `${roundedText(value)}; moving it by ${roundedText(step, 3)} changes K by ${amount}`]];
}

function layerFacts({ input: { cell } }: CellResult): string[][] {
  if (!cell || !('depth' in cell)) return [];
  return [['Depth', `${cell.depth} between two walls; K is per the layer's section`]];
}

/** Pairs of a heading and a text. */
export function cellFacts(result: CellResult): string[][] {
  const { porosity, connectedPorosity, percolates, image } = result;
  const open = [...'xyz'].filter((_, axis) => percolates[axis]);
  return [
    ...imageFacts(result),
    ...layerFacts(result),
    ...(result.method === 'lbm' ? [['Method', 'lattice Boltzmann']] : []),
    ['Porosity', `${porosityText(result, porosity)} (connected: ${porosityText(result, connectedPorosity)})`],
    ['Percolates', open.length > 0 ? `along ${open.join(', ')}` : 'along no axis'],
    ...(image?.throatWidth ? [['Throats', `about ${image.throatWidth.toFixed(1)} voxels wide`]] : []),
    ...thresholdFacts(result),
  ];
}

/** The direction of a principal value. One that equals another within their errors has none of its own. */
export function directionText({ permeability: { principal } }: CellResult, index: number): string {
  if (!principal) return '';
  const { value, error, directions } = principal;
  const equals = value.filter((other, i) => Math.abs(other - value[index]) <= error[i] + error[index]);
  if (equals.length === value.length) return 'equal within the errors';
  const vector = `along (${directions[index].map((entry) => Number(entry.toFixed(3))).join(', ')})`;
  return equals.length > 1 ? `${vector}, or elsewhere in that plane` : vector;
}
