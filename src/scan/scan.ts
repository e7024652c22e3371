// Reads a scan for the solvers: a survey of a few slices, a check that it fits, and then one pass that segments it.
import { InputError } from '../base/errors.js';
import { option } from '../base/option-names.js';
import { sizesOfBox, voxelCount, type Range, type Triple } from '../geometry/pore-image.js';
import type { CellSettings } from '../input/cell/settings.js';
import { parseCrop } from '../io/images/crop.js';
import type { Image } from '../io/images/read.js';
import { checkImageSize, checkMemory, estimateMemory } from '../offline/voxel/memory.js';
import { bandsText, isInBands, type Band } from './bands.js';
import type { SegmentedScan } from './findings.js';
import { fractionOf, spanOf } from './histogram.js';
import { binnedShape, type LabelRule } from './labels.js';
import { cropText, openScan, type OpenScan } from './open.js';
import { readLabels, readLevels, workersFor } from './passes.js';
import {
  choiceText,
  isShade,
  lossyChoice,
  poreBands,
  refusalWithChoices,
  shadeOf,
  thresholdOf,
  unmetBands,
  type Tally,
  type Threshold,
} from './pore-values.js';
import { cropInPlace, segment } from './segment.js';
import { cropWithinMask, readingWarnings, surveyScan, type Survey } from './survey.js';
import { voxelSize } from './voxel-size.js';

/** Of the pores in a preview, at least this fraction is taken to be there and connected. */
const SURE_FRACTION = 0.8;

/** An image as the solvers take it: cropped, segmented and measured. */
export interface Scan extends SegmentedScan {
  /** The values taken as pore, as the option would list them. */
  values: string;
  /** The same as bands. */
  bands: Band[];
  /** How those values look, where the picture's palette makes that less than plain. */
  shade?: string;
  /** Of a grey image. */
  threshold?: Threshold;
  /** Metres in one voxel along x, after binning. */
  length: number | null;
  /** The edges of a voxel over that along x, if they differ. */
  edges?: Triple;
  /** The lowest corner of the image within the whole one, in its own voxels. */
  origin: Triple;
  warnings: string[];
  /** Reads the scan again for another set of values: 1 for each voxel of the image that has one of them, else 0. */
  markValues(bands: Band[]): Promise<Uint8Array>;
}

export interface ReadOptions {
  /** Whether the image is one of many parts, which may well have no pore. */
  mayBeSolid?: boolean;
  threads?: number;
  /** Hears of the voxels as soon as the file is open, and again with an estimate of the pore voxels. */
  onSize?: (voxels: number, pores?: number) => void;
}

/** The ranges without the voxels at their high ends that fill no whole bin. */
function wholeBins(ranges: Range[], bin = 1): Range[] {
  return ranges.map(([start, end], axis) => {
    if (bin === 1 || (axis === 2 && end - start === 1)) return [start, end];
    if (end - start < 2 * bin) {
      throw new InputError(
        `${option('bin', bin)} leaves fewer than 2 of the ${end - start} voxels along ${'xyz'[axis]}. Lower it.`,
      );
    }
    return [start, end - ((end - start) % bin)];
  });
}

/** The survey of the part to be solved. A bed is the image repeated, so it needs a box that is all sample. */
async function surveyPart(
  scan: OpenScan,
  ranges: Range[],
  settings: CellSettings,
  warnings: string[],
): Promise<Survey> {
  const survey = await surveyScan(scan, ranges, settings);
  if (!settings.interface || survey.sampleFraction === 1) return survey;
  const inner = wholeBins(cropWithinMask(survey, survey.mask), settings.bin);
  warnings.push(`A bed repeats its image, so only the box ${cropText(scan, inner)} within the sample is taken.`);
  return surveyScan(scan, inner, settings, survey.mask);
}

/** The pore voxels after binning, as the preview suggests. */
function estimatePores({ volume, tally, sampleFraction }: Survey, { pore, bin = 1 }: CellSettings): number {
  const bands = poreBands(pore, tally) ?? [];
  const porosity = fractionOf(tally.levels.filter(({ low }) => isInBands(low, bands)));
  return porosity * sampleFraction * voxelCount(binnedShape(volume, bin));
}

/** Refuses, from its preview alone, a sample that is plainly too large. */
function checkRoom(shape: Triple, pores: number, { refine, bin = 1 }: CellSettings): void {
  if (estimateMemory(shape, SURE_FRACTION * pores, { refine, mayBeLean: true }).fits) return;
  checkMemory(shape, pores, { refine, bin, isEstimate: true, mayBeLean: true });
}

/** The tally of the whole volume, unless that of the preview settles which values are pore. */
export async function decisiveTally(
  { volume, preview, mask, tally }: Survey,
  pore: CellSettings['pore'],
  workers: number,
): Promise<Tally> {
  const isSettled = !isShade(pore) && unmetBands(poreBands(pore, tally) ?? [], tally.levels).length === 0;
  if (isSettled || !tally.volume.picked) return tally;
  return { ...tally, volume, levels: await readLevels(volume, spanOf(preview.spread, mask), mask, workers) };
}

/** The values that are pore. What is doubtful about them is added to the warnings. */
export function choosePores(pore: CellSettings['pore'], tally: Tally, warnings: string[], mayBeSolid = false): Band[] {
  const chosen = option('pore', choiceText(pore));
  const bands = poreBands(pore, tally);
  if (!bands) throw refusalWithChoices(`${chosen} needs two shades, but all of it looks alike.`, tally);
  const unmet = unmetBands(bands, tally.levels);
  if (unmet.length === bands.length && !mayBeSolid)
    throw refusalWithChoices(`no voxel has the value of ${chosen}.`, tally);
  if (unmet.length > 0) warnings.push(`No voxel has the value ${bandsText(unmet)}, which ${option('pore')} lists.`);
  if (isShade(pore) && tally.levels.length > 2) {
    warnings.push(
      `The image has more than two values; ${chosen} took ${bandsText(bands)} by Otsu's threshold. ` +
        'The error of K does not include that choice.',
    );
  }
  return bands;
}

/** An array is indexed [z, y, x], or in 2D [row, column] with the first row on top. */
export async function readScan(
  input: string | Image,
  settings: CellSettings,
  options: ReadOptions = {},
): Promise<Scan> {
  const { bin = 1, denoise = false } = settings;
  const scan = await openScan(input, settings);
  const warnings: string[] = [];
  const pore = scan.isLossy ? lossyChoice(settings.pore, warnings) : settings.pore;
  const ranges = wholeBins(parseCrop(settings.crop, scan.shape), bin);
  const size = voxelSize(settings.voxel, scan.spacing, sizesOfBox(ranges)[2] > 1 ? 3 : 2);
  const shape = sizesOfBox(ranges).map((length) => Math.ceil(length / bin)) as Triple;
  if (pore !== undefined) checkImageSize(shape, bin);
  options.onSize?.(voxelCount(shape));

  const survey = await surveyPart(scan, ranges, { ...settings, pore }, warnings);
  const { volume, mask } = survey;
  const pores = estimatePores(survey, { ...settings, pore });
  if (survey.tally.volume.picked) checkRoom(binnedShape(volume, bin), pores, settings);
  options.onSize?.(voxelCount(shape), pores);
  const workers = workersFor(volume, options.threads);
  const tally = await decisiveTally(survey, pore, workers);
  const bands = choosePores(pore, tally, warnings, options.mayBeSolid);
  const threshold = thresholdOf(bands, tally.levels, isShade(pore));

  const rule: LabelRule = { pore: bands, near: threshold ? [threshold.near] : [], mask, denoise, bin };
  const segmentation = await segment(volume, rule, workers);
  const { box } = segmentation;
  return {
    ...segmentation,
    survey,
    volume,
    settings,
    values: bandsText(bands),
    bands,
    shade: shadeOf(bands, volume.brightness),
    threshold,
    length: size.length && size.length * bin,
    edges: size.edges,
    origin: box.map(([start], axis) => start + volume.ranges[axis][0] / bin) as Triple,
    warnings: [...readingWarnings(survey, settings), ...warnings, ...size.warnings],
    async markValues(others) {
      const labels = await readLabels(volume, { ...rule, pore: others, near: [] }, workers);
      return cropInPlace(labels, binnedShape(volume, bin), box).map((label) => label & 1);
    },
  };
}
