// The first look at a scan, which reads only a preview: what lies outside the sample, and which values the sample has.
import { InputError } from '../base/errors.js';
import { option } from '../base/option-names.js';
import { sizesOfBox, voxelCount, wholeBox, type Range, type Triple } from '../geometry/pore-image.js';
import type { CellSettings } from '../input/cell/settings.js';
import { cornerValue, findCore, isAbsentFromMaterial, isFineGrained, middleValues, type Core } from './core.js';
import { filteredLevels } from './filters.js';
import { countOf, histogramOf, isGrey, levelsOf } from './histogram.js';
import { boxWithinMask, isMasked, parseMask, type Mask } from './mask.js';
import { cropOf, type OpenScan } from './open.js';
import { poreBands, type Tally } from './pore-values.js';
import { placeOf, readPreview, type Preview, type Volume } from './volume.js';
import { voxelSize } from './voxel-size.js';

/** A value that fills the corners takes at least this fraction of the image. */
const LEAST_FILL = 0.02;

type Choices = Pick<CellSettings, 'pore' | 'mask' | 'denoise' | 'voxel'>;

export interface Survey {
  scan: OpenScan;
  volume: Volume;
  preview: Preview;
  /** The edges of a voxel, over that along x. */
  edges: Triple;
  mask: Mask;
  /** The levels of the sample in the preview. */
  tally: Tally;
  /** The fraction of the preview that the mask leaves. */
  sampleFraction: number;
}

async function tallyOf(
  { spread }: Preview,
  mask: Mask,
  denoise = false,
): Promise<Pick<Survey, 'tally' | 'sampleFraction'>> {
  const histogram = await histogramOf(spread, mask);
  const levels = levelsOf([histogram]);
  const medians = denoise && isGrey(levels) ? filteredLevels(spread, mask) : [];
  const tally = { levels, volume: spread, guide: medians.length > 1 ? medians : undefined };
  return { tally, sampleFraction: countOf(histogram) / voxelCount(spread.size) };
}

const withValue = (mask: Mask, value: number): Mask => ({
  ...mask,
  values: [...mask.values, { low: value, high: value }],
});

export interface Surroundings {
  /** A third value, neither pore nor solid, that fills the corners and is absent from the middle. */
  fill?: number;
  core?: Core;
}

/** What surrounds the sample, beyond what the mask already covers. Until the user says, dark values count as pore. */
export function findSurroundings(
  { preview, edges, mask, tally }: Pick<Survey, 'preview' | 'edges' | 'mask' | 'tally'>,
  pore: Choices['pore'] = 'dark',
  mustBePorous = true,
): Surroundings {
  const { spread, withEnds } = preview;
  const { levels } = tally;
  // Otsu's threshold of all values may part the sample from its surroundings, and not its pores from its solid.
  const middle = levels.length > 2 ? middleValues(spread).filter((value) => !isMasked(value, mask)) : [];
  const guide = middle.map((value) => ({ low: value, high: value, fraction: 1 / middle.length }));
  const bands = poreBands(pore, { ...tally, guide }) ?? poreBands(pore, tally);
  if (!bands) return {};

  const fill = cornerValue(withEnds);
  const isFill =
    fill !== undefined &&
    levels.some(({ low, high, fraction }) => low <= fill && fill <= high && fraction >= LEAST_FILL) &&
    isAbsentFromMaterial(fill, middle, bands);
  if (isFill) {
    const core = findCore(spread, edges, bands, withValue(mask, fill), mustBePorous);
    // The third label of a drawing may be the wall of a channel, with a plug in it.
    if (core || isGrey(levels) || isFineGrained(middle, spread.dimension)) return { fill, core };
  }
  return { core: findCore(spread, edges, bands, mask, mustBePorous) };
}

/**
 * Adds the core's cylinder to a mask, and the value that fills the corners. A crop may hide the core's outline, or a
 * second core may spoil it. So the whole image is tried, and then the crop.
 */
async function withCylinder(
  { scan, volume, preview, edges }: Pick<Survey, 'scan' | 'volume' | 'preview' | 'edges'>,
  mask: Mask,
  pore: Choices['pore'],
): Promise<Mask> {
  async function maskFrom(part: Preview): Promise<Mask | undefined> {
    const { tally } = await tallyOf(part, mask);
    const { fill, core } = findSurroundings({ preview: part, edges, mask, tally }, pore, false);
    return core && { ...(fill === undefined ? mask : withValue(mask, fill)), cylinder: core.cylinder };
  }
  const isCropped = voxelCount(sizesOfBox(volume.ranges)) < voxelCount(scan.shape);
  const hasSameAxes = scan.shape[2] === 1 || volume.dimension === 3;
  const whole = isCropped && hasSameAxes ? await readPreview(await scan.volumeOf(wholeBox(scan.shape))) : undefined;
  const found = (whole && (await maskFrom(whole))) ?? (await maskFrom(preview));
  if (found) return found;
  throw new InputError(
    `${option('mask', 'cylinder')} finds no round core with empty surroundings. If a value marks what lies outside ` +
      `the sample, name it, as in ${option('mask', 0)}; or take a box within the sample with ${option('crop')}.`,
  );
}

/** Looks at a part of a scan. The mask is that of the choices, unless it is already known. */
export async function surveyScan(scan: OpenScan, ranges: Range[], choices: Choices, known?: Mask): Promise<Survey> {
  const volume = await scan.volumeOf(ranges);
  return surveyPreview(scan, volume, await readPreview(volume), choices, known);
}

export async function surveyPreview(
  scan: OpenScan,
  volume: Volume,
  preview: Preview,
  choices: Choices,
  known?: Mask,
): Promise<Survey> {
  const { wantsCylinder, ...listed } = parseMask(choices.mask, volume.kind);
  listed.hasNaN ||= await isOutsideNaN(preview, listed);
  const { edges = [1, 1, 1] } = voxelSize(choices.voxel, scan.spacing, volume.dimension);
  const seen = { scan, volume, preview, edges };
  const mask = known ?? (wantsCylinder ? await withCylinder(seen, listed, choices.pore) : listed);
  return { ...seen, mask, ...(await tallyOf(preview, mask, choices.denoise)) };
}

/** Whether NaN marks what lies outside the sample. Beside a single value, it may as well be the solid or the pores. */
async function isOutsideNaN(preview: Preview, mask: Mask): Promise<boolean> {
  const { kind, values } = preview.withEnds;
  if (!kind.startsWith('float') || !values.includes(NaN)) return false;
  return (await tallyOf(preview, { ...mask, hasNaN: true })).tally.levels.length > 1;
}

/** What was assumed in reading the file, and in finding its sample. */
export function readingWarnings({ scan, volume, mask }: Survey, choices: Choices): string[] {
  const isAssumed = mask.hasNaN && !parseMask(choices.mask, volume.kind).hasNaN;
  const assumption =
    `Voxels that hold NaN are taken to lie outside the sample, as with ${option('mask', 'nan')}: ` +
    'they are a wall, and no part of its volume.';
  return [...(scan.warnings ?? []), ...(isAssumed ? [assumption] : [])];
}

/** A box of a volume's voxels, in the coordinates of the whole image. */
function placesOfBox(volume: Volume, box: Range[]): Range[] {
  return box.map(([start, end], axis) => [placeOf(volume, axis, start), placeOf(volume, axis, end - 1) + 1]);
}

/** A crop that lies wholly within what a mask leaves. */
export function cropWithinMask({ scan, preview: { withEnds } }: Survey, mask: Mask): Range[] {
  const box = boxWithinMask(withEnds, mask);
  if (!box) throw new InputError(`${option('mask')} leaves no box that is all sample. Name only what lies outside it.`);
  return cropOf(scan, withEnds.ranges, placesOfBox(withEnds, box));
}
