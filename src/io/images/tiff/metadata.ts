import { InputError } from '../../../base/errors.js';
import { attributesOf, Fields, metresIn } from '../header.js';
import { resolutionSpacing } from '../picture.js';
import type { Spacing } from '../source.js';
import type { Directory } from './directory.js';

/** What the first page says of the whole stack. */
export interface StackMetadata {
  slices?: number;
  spacing?: Spacing;
}

/** By ResolutionUnit: the inch and the centimetre. */
const RESOLUTION_UNITS: Record<number, number | undefined> = { 2: 0.0254, 3: 0.01 };

/** Programs label the one axis of a stack as they please, but with two such axes the pages are not its slices. */
function sliceCount(counts: Record<string, number>): number {
  const axes = Object.entries(counts).filter(([, count]) => count !== 1);
  if (axes.length <= 1) return axes.at(0)?.[1] ?? 1;
  const description = axes.map(([name, count]) => `${count} ${name}`).join(' × ');
  throw new InputError(`its pages are ${description}. Save the slices of one channel and one time on their own.`);
}

function resolutions(page: Directory): number[] {
  return [page.number('XResolution', NaN), page.number('YResolution', NaN)];
}

function taggedSpacing(page: Directory): Spacing | undefined {
  const unit = RESOLUTION_UNITS[page.number('ResolutionUnit', 2)];
  return unit === undefined ? undefined : resolutionSpacing(resolutions(page).map((count) => count / unit));
}

/** Lengths that each have their own unit, in the first one's. */
function spacingIn(edges: number[], unitNames: string[]): Spacing {
  const units = unitNames.map(metresIn);
  const [unit] = units;
  return { edges: edges.map((edge, axis) => (unit ? edge * ((units[axis] ?? unit) / unit) : edge)), unit };
}

function imageJ(page: Directory, description: string): StackMetadata {
  const fields = new Fields();
  for (const [, key, value] of description.matchAll(/^(\w+)=(.*)$/gm)) {
    fields.set(key, value.replace(/\\u00b5/i, 'µ'));
  }
  const count = (key: string): number => fields.numbers(key, [1])[0];
  sliceCount({ channels: count('channels'), slices: count('slices'), frames: count('frames') });
  const slices = fields.numbers('images', []).at(0);
  const unit = fields.get('unit');
  const edges = [
    ...resolutions(page).map((resolution) => 1 / resolution),
    ...fields.numbers('spacing', []).map(Math.abs),
  ];
  if (edges.some(Number.isNaN) || !(unit || edges.length === 3)) return { slices, spacing: taggedSpacing(page) };
  const units = ['unit', 'yunit', 'zunit'].map((key) => fields.get(key) ?? unit ?? '');
  return { slices, spacing: spacingIn(edges, units) };
}

function ome(pixels: Fields, colourChannels: number): StackMetadata {
  const size = (axis: string): number => pixels.numbers(`Size${axis}`, [1])[0];
  const slices = sliceCount({ channels: Math.ceil(size('C') / colourChannels), slices: size('Z'), frames: size('T') });
  const axes = ['X', 'Y', 'Z'].filter((axis) => pixels.get(`PhysicalSize${axis}`));
  const edges = axes.map((axis) => pixels.numbers(`PhysicalSize${axis}`)[0]);
  const units = axes.map((axis) => pixels.get(`PhysicalSize${axis}Unit`)?.replace(/&#(181|xb5);/i, 'µ') ?? 'um');
  return { slices, spacing: axes[1] === 'Y' ? spacingIn(edges, units) : undefined };
}

/** Python's tifffile records the shape of the array that it was given. */
function arraySlices(description: string, page: Directory): number | undefined {
  const sizes = /^\{.*"shape": \[([\d, ]+)\]/.exec(description)?.[1].split(',').map(Number);
  if (!sizes) return undefined;
  const channels = page.number('SamplesPerPixel', 1);
  if (sizes.filter((size) => size > 1).length > (channels > 1 ? 4 : 3)) {
    throw new InputError(`it holds an array of shape (${sizes.join(', ')}). Save one volume on its own.`);
  }
  const count = sizes.reduce((a, b) => a * b) / (page.number('ImageWidth') * page.number('ImageLength') * channels);
  // A stack that was written page by page gives the shape of one page.
  return count > 1 ? count : undefined;
}

export function stackMetadata(page: Directory): StackMetadata {
  const description = page.text('ImageDescription');
  if (description.startsWith('ImageJ=')) return imageJ(page, description);
  const pixels = /<(?:\w+:)?Pixels\s[^>]*/.exec(description);
  if (pixels) return ome(attributesOf(pixels[0]), page.number('SamplesPerPixel', 1));
  return { slices: arraySlices(description, page), spacing: taggedSpacing(page) };
}
