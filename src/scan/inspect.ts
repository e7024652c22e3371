// A look at a scan in seconds, from its preview alone: its values, what is wrong with it, and how to solve it.
import { InputError } from '../base/errors.js';
import { porosityIn, sizesOfBox, voxelCount, wholeBox, type Triple } from '../geometry/pore-image.js';
import type { CellSettings } from '../input/cell/settings.js';
import { parseCrop } from '../io/images/crop.js';
import { expectedSeconds } from '../offline/voxel/image/schedule.js';
import { binThatFits, estimateMemory } from '../offline/voxel/memory.js';
import { bandsText, type Level } from './bands.js';
import {
  bordersOf,
  materialFindings,
  speckleFinding,
  surroundingsFinding,
  type Finding,
  type SegmentedScan,
} from './findings.js';
import { barsOf, isGrey } from './histogram.js';
import type { LabelRule } from './labels.js';
import { openScan } from './open.js';
import { lossyChoice, poreChoices, type PoreChoice } from './pore-values.js';
import { choosePores } from './scan.js';
import { segment } from './segment.js';
import { readingWarnings, surveyPreview, surveyScan, type Survey } from './survey.js';
import { pickSlices, readPreview, withMemory, type HeldVolume } from './volume.js';
import { voxelSize } from './voxel-size.js';

/** The bars in the histogram of a grey image. */
const BARS = 20;
/** A slice is material if its porosity is this far on the way from that of a border. */
const MATERIAL_BEGINS = 0.6;

/** How to solve a scan, for one choice of its pores. */
export interface Advice {
  /** The options of `cell`: those that were given, and those that the findings name. */
  options: CellSettings;
  /** What would spoil the permeability. */
  findings: Finding[];
  /** The porosity with those options. */
  porosity: number;
  /** The memory that the solve is expected to need. */
  bytes: number;
  /** The time that the solve is expected to take, on the machine of the benchmarks. */
  seconds: number;
}

export interface Inspection {
  dimension: 2 | 3;
  /** Voxels along x, y and (in 3D) z, after any crop. */
  shape: number[];
  /** The type of the file's values. */
  dtype: string;
  /** Metres in one voxel along x. */
  length: number | null;
  /** The edges of a voxel over that along x, if they differ. */
  edges?: number[];
  /** The slices that were counted, and all. If they differ, every fraction here is an estimate. */
  slices: { counted: number; all: number };
  /** Each label, or bands of grey values of equal width. */
  histogram: Level[];
  /** The porosity of each choice, within the mask that the advice names. */
  choices: PoreChoice[];
  /** One for the pores that were named; otherwise one for the dark values, and one for the bright. */
  advice: Advice[];
  warnings: string[];
}

/** A preview, and the rule by which the first advice labels it. */
export interface LabelledPreview {
  volume: HeldVolume;
  rule: LabelRule;
}

function ruleOf({ tally, mask }: Survey, { pore, denoise = false }: CellSettings): LabelRule {
  return { pore: choosePores(pore, tally, []), near: [], mask, denoise, bin: 1 };
}

async function segmentPreview(
  survey: Survey,
  settings: CellSettings,
  volume = survey.preview.withEnds,
): Promise<SegmentedScan> {
  return { ...(await segment(volume, ruleOf(survey, settings))), survey, volume, settings };
}

/** A border may end between two slices of the preview. Bisection then finds the slice where the material begins. */
async function withExactBorders(segmented: SegmentedScan): Promise<SegmentedScan> {
  const { survey, settings, volume, box } = segmented;
  const { picked, axes } = volume;
  const { borders, material } = bordersOf(segmented);
  if (!picked || !borders.some(({ axis }) => axis === axes[2])) return segmented;
  const rule = { ...ruleOf(survey, settings), denoise: false };

  async function porosityAt(slice: number): Promise<number> {
    const { image, masked } = await segment(await pickSlices(survey.volume, [slice]), rule);
    return porosityIn(image, wholeBox(image.shape)) / (masked?.fraction ?? 1);
  }

  const [start, end] = material[axes[2]].map((edge) => box[axes[2]][0] + edge);
  const edges: number[] = [];
  for (let [outside, inside] of [
    [picked[start - 1], picked[start]],
    [picked[end], picked[end - 1]],
  ]) {
    if (outside === undefined) continue;
    // A file that is unpacked from its start is read once, and not for each step.
    if (!survey.volume.file)
      await survey.volume.read([[Math.min(outside, inside), Math.max(outside, inside)]], () => undefined);
    const [ofLayer, ofMaterial] = [await porosityAt(outside), await porosityAt(inside)];
    while (Math.abs(inside - outside) > 1) {
      const middle = Math.floor((inside + outside) / 2);
      if (((await porosityAt(middle)) - ofLayer) / (ofMaterial - ofLayer) > MATERIAL_BEGINS) inside = middle;
      else outside = middle;
    }
    edges.push(outside, inside);
  }
  return segmentPreview(survey, settings, await pickSlices(survey.volume, [...picked, ...edges]));
}

/** The memory and time of a solve, and the binning that it needs in order to fit. */
function costOf(segmented: SegmentedScan, porosity: number): Pick<Advice, 'bytes' | 'seconds'> & { bin?: number } {
  const { image, masked, survey } = segmented;
  const shape = sizesOfBox(survey.volume.ranges);
  const pores = porosity * survey.sampleFraction * voxelCount(shape);
  const bin = binThatFits(shape, pores, { mayBeLean: true }) ?? 1;
  const binnedPores = pores / bin ** image.dimension;
  const directions = masked?.evenAxes.length === 1 ? 1 : image.dimension;
  return {
    bytes: estimateMemory(shape.map((size) => Math.ceil(size / bin)) as Triple, binnedPores, { mayBeLean: true }).bytes,
    seconds: expectedSeconds(directions * binnedPores),
    bin: bin > 1 ? bin : undefined,
  };
}

/** Mends each finding before it looks for the next, as a user would. */
async function advise(
  first: Survey,
  given: CellSettings,
): Promise<{ advice: Advice; survey: Survey; rule: LabelRule }> {
  const { scan } = first;
  let [survey, settings] = [first, given];
  const findings: Finding[] = [];

  async function applyRemedy(finding: Finding): Promise<void> {
    const { crop, mask } = finding.options;
    findings.push(finding);
    settings = { ...settings, ...finding.options };
    survey = crop
      ? await surveyScan(scan, parseCrop(crop, scan.shape), settings, survey.mask)
      : await surveyPreview(scan, survey.volume, survey.preview, settings, mask ? undefined : survey.mask);
  }

  const surroundings = surroundingsFinding(survey, settings);
  if (surroundings) await applyRemedy(surroundings);
  let segmented = await segmentPreview(survey, settings);
  const speckle = settings.denoise ? undefined : speckleFinding(segmented);
  if (speckle) {
    await applyRemedy(speckle);
    segmented = await segmentPreview(survey, settings);
  }
  const others = materialFindings(await withExactBorders(segmented));
  findings.push(...others);

  const { image, masked } = segmented;
  const porosity = porosityIn(image, bordersOf(segmented).trimmed) / (masked?.fraction ?? 1);
  const { bin, ...cost } = costOf(segmented, porosity);
  const options = Object.assign(
    { ...settings },
    ...others.map((finding) => finding.options),
    bin ? { bin } : {},
  ) as CellSettings;
  return { advice: { options, findings, porosity, ...cost }, survey, rule: ruleOf(survey, settings) };
}

export async function inspectScan(path: string, given: CellSettings): Promise<[Inspection, LabelledPreview?]> {
  const scan = await openScan(path, given);
  const assumed: string[] = [];
  const settings =
    scan.isLossy && given.pore !== undefined ? { ...given, pore: lossyChoice(given.pore, assumed) } : given;
  const volume = withMemory(await scan.volumeOf(parseCrop(settings.crop, scan.shape)));
  const survey = await surveyPreview(scan, volume, await readPreview(volume), settings);
  const { tally } = survey;
  const { length, edges, warnings } = voxelSize(settings.voxel, scan.spacing, volume.dimension);
  if (tally.levels.length === 0)
    throw new InputError('its mask covers every voxel. Name only what lies outside the sample.');

  const shades = tally.levels.length > 1 ? ['dark', 'bright'] : [];
  const advised = [];
  for (const pore of settings.pore === undefined ? shades : [settings.pore]) {
    const found = await advise(survey, { ...settings, pore });
    // The values of labels say more than their shade.
    const isNamedByValue = settings.pore === undefined && !isGrey(found.survey.tally.levels);
    if (isNamedByValue) found.advice.options.pore = bandsText(found.rule.pore);
    advised.push(found);
  }
  const first = advised.at(0);
  const shape = sizesOfBox(volume.ranges).slice(0, volume.dimension);
  const [counted, all] = volume.dimension === 2 ? [1, 1] : [tally.volume.size[2], volume.size[2]];
  const inspection: Inspection = {
    dimension: volume.dimension,
    shape,
    dtype: volume.kind,
    length,
    edges: edges?.slice(0, volume.dimension),
    slices: { counted, all },
    histogram: barsOf(tally.levels, BARS),
    choices: poreChoices((first?.survey ?? survey).tally),
    advice: advised.map(({ advice }) => advice),
    warnings: [...readingWarnings(survey, settings), ...assumed, ...warnings],
  };
  return [inspection, first && { volume: first.survey.preview.spread, rule: first.rule }];
}
