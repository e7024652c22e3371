import { InputError } from '../../../base/errors.js';
import { Fields, metresIn } from '../header.js';
import { resolutionSpacing } from '../picture.js';
import type { Spacing } from '../source.js';
import type { Directory } from './directory.js';
import { omeImage, unescapeXml, type OmeImage } from './ome.js';

/** What the first page says of the whole stack. */
export interface StackMetadata {
  /** As first written. Programs that cut or join stacks leave it as it was. */
  slices?: number;
  spacing?: Spacing;
  ome?: OmeImage;
}

/** By ResolutionUnit: the inch and the centimetre. */
const RESOLUTION_UNITS: Record<number, number | undefined> = { 2: 0.0254, 3: 0.01 };

/** Up to this many pages that are labelled as channels are taken at their word. */
const MOST_CHANNELS = 4;

/**
 * With two axes, the pages are not the slices of one volume. A single axis may have any label: Python's tifffile calls
 * it channels unless it is told otherwise.
 */
function sliceCount(counts: Record<'channels' | 'slices' | 'frames', number>, areTrueChannels: boolean): number {
  const axes = Object.entries(counts).filter(([, count]) => count !== 1);
  const hasChannels = counts.channels > 1 && (areTrueChannels || counts.channels <= MOST_CHANNELS);
  if (axes.length <= 1 && !hasChannels) return axes.at(0)?.[1] ?? 1;
  const description = axes.map(([name, count]) => `${count} ${name}`).join(' × ');
  const relabel = axes.length === 1 ? ' If these are slices, label them so.' : '';
  throw new InputError(
    `its pages are ${description}. Save the slices of one channel and one time on their own.${relabel}`,
  );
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
  const isInColour = ['composite', 'color'].includes(fields.get('mode') ?? '');
  sliceCount({ channels: count('channels'), slices: count('slices'), frames: count('frames') }, isInColour);
  const slices = fields.numbers('images', []).at(0);
  const unit = fields.get('unit');
  // ImageJ leaves out a distance between slices that is 1.
  const impliedDepth = unit && count('slices') > 1 ? [1] : [];
  const edges = [
    ...resolutions(page).map((resolution) => 1 / resolution),
    ...fields.numbers('spacing', impliedDepth).map(Math.abs),
  ];
  if (edges.some(Number.isNaN) || !(unit || edges.length === 3)) return { slices, spacing: taggedSpacing(page) };
  const units = ['unit', 'yunit', 'zunit'].map((key) => fields.get(key) ?? unit ?? '');
  return { slices, spacing: spacingIn(edges, units) };
}

function omeMetadata(ome: OmeImage, colourChannels: number): StackMetadata {
  const { pixels, hasNamedChannels } = ome;
  const size = (axis: string): number => pixels.numbers(`Size${axis}`, [1])[0];
  const channels = Math.ceil(size('C') / colourChannels);
  const slices = sliceCount({ channels, slices: size('Z'), frames: size('T') }, hasNamedChannels);
  const axes = ['X', 'Y', 'Z'].filter((axis) => pixels.get(`PhysicalSize${axis}`));
  const edges = axes.map((axis) => pixels.numbers(`PhysicalSize${axis}`)[0]);
  const units = axes.map((axis) => unescapeXml(pixels.get(`PhysicalSize${axis}Unit`) ?? 'um'));
  return { slices, spacing: axes[1] === 'Y' ? spacingIn(edges, units) : undefined, ome };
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
  if (/"axes": "CYXS?"/.test(description)) sliceCount({ channels: count, slices: 1, frames: 1 }, true);
  // A stack that was written page by page gives the shape of one page.
  return count > 1 ? count : undefined;
}

export function stackMetadata(page: Directory): StackMetadata {
  const description = page.text('ImageDescription');
  if (description.startsWith('ImageJ=')) return imageJ(page, description);
  const ome = omeImage(page);
  if (ome) return omeMetadata(ome, page.number('SamplesPerPixel', 1));
  // MetaMorph describes the first slice alone, and lists the places of all.
  const slices = page.count('MetaMorphPlanes') || arraySlices(description, page);
  return { slices, spacing: taggedSpacing(page) };
}
