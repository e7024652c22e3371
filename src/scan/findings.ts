// What a look at a scan finds that would spoil its K, each with the option that corrects it.
import { option } from '../base/option-names.js';
import { findBorders, type Border, type Borders } from '../geometry/borders.js';
import { chordCounts, wholeBox, type Range } from '../geometry/pore-image.js';
import type { CellSettings } from '../input/cell/settings.js';
import { percentText } from '../io/text/digits.js';
import { valueText } from './bands.js';
import type { Core } from './core.js';
import { cropOf, cropText } from './open.js';
import type { Segmentation } from './segment.js';
import { cropWithinMask, findSurroundings, type Survey } from './survey.js';
import { findDrift, findSpeckle, type Drift, type PlaceOf } from './texture.js';
import { placeOf, type Volume } from './volume.js';

/** Up to this many voxels, the search for a core would take a notable part of a run. */
const SMALL_IMAGE = 1e6;

export interface Finding {
  /** Something around the sample, slices of padding, noise, or a porosity that changes along an axis. */
  kind: 'surroundings' | 'border' | 'speckle' | 'drift';
  /** What was found, what it does to K, and the option that corrects it. */
  message: string;
  /** The options to add or to replace. None if the choice is the user's. */
  options: Pick<CellSettings, 'mask' | 'crop' | 'denoise' | 'bin'>;
}

/** A segmented scan, and what leads back from its voxels to those of the whole image. */
export interface SegmentedScan extends Segmentation {
  survey: Survey;
  /** The slices that were segmented. */
  volume: Volume;
  settings: CellSettings;
}

function placesIn({ volume, box, settings: { bin = 1 } }: SegmentedScan): PlaceOf {
  return (axis, index) => placeOf(volume, axis, (box[axis][0] + index) * (axis < volume.dimension ? bin : 1));
}

/** The text of the crop that holds a box of the segmented image. Along an axis with no range, nothing more is cut. */
export function cropTextOf(segmented: SegmentedScan, box: (Range | undefined)[]): string {
  const { survey, volume, settings } = segmented;
  const place = placesIn(segmented);
  const places = volume.ranges.map((whole, axis): Range => {
    const range = axis < volume.dimension ? box[axis] : undefined;
    return range ? [place(axis, range[0]), place(axis, range[1] - 1) + (settings.bin ?? 1)] : whole;
  });
  return cropText(survey.scan, cropOf(survey.scan, volume.ranges, places));
}

function coreFinding(survey: Survey, { cylinder, surroundings }: Core, settings: CellSettings): Finding {
  const effect =
    surroundings === 'pore'
      ? 'What surrounds it counts as pore, so the flow goes round it and K is far too high.'
      : 'What surrounds it counts as part of it, so porosity and K are too low.';
  const size = `${(2 * cylinder.radius).toFixed(0)} voxels across`;
  if (survey.volume.dimension === 2) {
    const crop = cropText(survey.scan, cropWithinMask(survey, { ...survey.mask, cylinder }));
    const message = `The sample is a disc, ${size}. ${effect} Take the box within it: ${option('crop', crop)}.`;
    return { kind: 'surroundings', message, options: { crop } };
  }
  const mask = settings.mask === undefined ? 'cylinder' : `cylinder,${String(settings.mask)}`;
  const message = `The sample is a round core along ${'xyz'[cylinder.axis]}, ${size}. ${effect} Give ${option('mask', mask)}.`;
  return { kind: 'surroundings', message, options: { mask } };
}

/** Whatever lies around the sample, and is not yet masked. */
export function surroundingsFinding(survey: Survey, settings: CellSettings): Finding | undefined {
  if (survey.mask.cylinder) return undefined;
  const { fill, core } = findSurroundings(survey, settings.pore);
  if (core && core.surroundings !== 'masked') return coreFinding(survey, core, settings);
  if (fill === undefined) return undefined;
  const mask = [settings.mask ?? [], valueText(fill)].flat().join();
  const message =
    `The value ${valueText(fill)} fills the corners ${core ? 'around a round core' : 'of the image'} and is absent from its middle, ` +
    `so it seems to mark what lies outside the sample. It counts as part of it, which spoils porosity and K. ` +
    `Give ${option('mask', mask)}.`;
  return { kind: 'surroundings', message, options: { mask } };
}

function borderText({ axis, isOpen, layers }: Border, material: Range[], segmented: SegmentedScan): string {
  const place = placesIn(segmented);
  const [start, end] = material[axis];
  const thickness = [
    place(axis, start) - place(axis, Math.max(0, start - layers[0])),
    place(axis, Math.min(segmented.image.shape[axis], end + layers[1]) - 1) - place(axis, end - 1),
  ];
  const ends = layers.includes(0) ? `the ${layers[0] > 0 ? 'low' : 'high'} end` : 'both ends';
  const voxels = thickness.filter(Boolean).join(' and ');
  return `${isOpen ? 'open' : 'solid'} layers at ${ends} of ${'xyz'[axis]} (${voxels} ${voxels === '1' ? 'voxel' : 'voxels'} thick)`;
}

/** The borders of the sample, and the box of its material. */
export function bordersOf({ image, masked, settings }: SegmentedScan): Borders {
  const found = findBorders(image);
  // A picture of a bed may show the free fluid above it.
  const isFreeFluid = ({ axis, isOpen, layers }: Border): boolean =>
    Boolean(settings.interface) && axis === image.dimension - 1 && isOpen && layers[0] === 0;
  const isAtFace = ({ axis }: Border): boolean => !masked || masked.evenAxes.includes(axis);
  return { ...found, borders: found.borders.filter((border) => isAtFace(border) && !isFreeFluid(border)) };
}

function borderFinding(segmented: SegmentedScan, borders: Border[], material: Range[]): Finding {
  const hasBorder = (axis: number): boolean => borders.some((border) => border.axis === axis);
  const crop = cropTextOf(
    segmented,
    material.map((range, axis) => (hasBorder(axis) ? range : undefined)),
  );
  const message =
    `The image has ${borders.map((border) => borderText(border, material, segmented)).join(', and ')}. They count as ` +
    `material, which changes porosity and K. If they are a border or padding, give ${option('crop', crop)}.`;
  return { kind: 'border', message, options: { crop } };
}

export function speckleFinding(segmented: SegmentedScan): Finding | undefined {
  const speckle = findSpeckle(segmented.image, placesIn(segmented));
  if (!speckle) return undefined;
  const { denoise, bin = 1 } = segmented.settings;
  const message =
    `The image is speckled: lone solid voxels take ${percentText(speckle.solidInPore)} of the pore space, and lone ` +
    `pore voxels ${percentText(speckle.poreInSolid)} of the solid. If that is noise, it makes K too low. ` +
    `Give ${denoise ? `also ${option('bin', 2 * bin)}` : option('denoise')}.`;
  return { kind: 'speckle', message, options: denoise ? { bin: 2 * bin } : { denoise: true } };
}

function driftFinding(segmented: SegmentedScan, { axis, from, to }: Drift, material: Range[]): Finding {
  const [start, end] = material[axis];
  const third = Math.floor((end - start) / 3);
  const middle = cropTextOf(
    segmented,
    material.map((_, other) => (other === axis ? [start + third, end - third] : undefined)),
  );
  const message =
    `The porosity drifts along ${'xyz'[axis]}, from about ${from.toFixed(2)} to ${to.toFixed(2)}. The sample is graded, ` +
    `or its brightness is uneven, and K is an average over unlike parts. Solve them one by one, as with ${option('crop', middle)}.`;
  return { kind: 'drift', message, options: {} };
}

/** The borders and the drift of a sample whose surroundings are masked, or that has none. */
export function materialFindings(segmented: SegmentedScan): Finding[] {
  const { image } = segmented;
  const { borders, material } = bordersOf(segmented);
  const axes = [0, 1, 2].slice(0, image.dimension);
  const drifts = axes.flatMap((axis) => findDrift(image, material, axis, placesIn(segmented)) ?? []);
  return [
    ...(borders.length > 0 ? [borderFinding(segmented, borders, material)] : []),
    ...drifts.map((drift) => driftFinding(segmented, drift, material)),
  ];
}

/** Whether a small image shows one grain or one channel. A porous core has more of both phases along some line. */
function isSingleBody({ image, survey }: SegmentedScan): boolean {
  if (survey.tally.levels.length > 2 || image.pore.length > SMALL_IMAGE) return false;
  const hasOneChord = (phase: number, lines: number): boolean =>
    [0, 1].every((axis) => chordCounts(image, wholeBox(image.shape), axis, phase, lines).every((chords) => chords < 2));
  // A few lines suffice to dismiss a rock.
  return [0, 1].some((phase) => hasOneChord(phase, 3) && hasOneChord(phase, image.dimension === 2 ? 200 : 24));
}

/** All findings. Until the surroundings are masked, they would pass for borders and hide real ones. */
export function findingsOf(segmented: SegmentedScan): Finding[] {
  const surroundings = isSingleBody(segmented) ? undefined : surroundingsFinding(segmented.survey, segmented.settings);
  return [surroundings ?? [], speckleFinding(segmented) ?? [], surroundings ? [] : materialFindings(segmented)].flat();
}
