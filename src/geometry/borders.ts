// Layers at the faces of an image that are all pore or all solid, and are no part of its material: frames, padding,
// and the buffers of an inlet and an outlet. The space around the grain of a drawn cell, and the walls of a drawn
// channel, are such layers too, but belong to the geometry. The tests below tell the two kinds apart.
import { meanOf } from '../linalg/vector.js';
import { chordCounts, porosityProfile, spreadOver, wholeBox, type PoreImage, type Range } from './pore-image.js';

const [SOLID, PORE] = [0, 1];
/** A plane of a large image is judged by this many lines. */
const LINES = 100;

/** A layer may hold this fraction of specks, and at most this fraction of what the whole image holds of their phase. */
const SPECKS = { ofLayer: 0.03, ofImage: 0.1 };
/** Material that is cut off starts with at least these fractions of its mean, and of what the next planes hold. */
const CUT = { ofMean: 0.4, ofNextPlanes: 0.8, planes: 3 };
/** A frame is at most this thick: in voxels, or as a fraction of the image. */
const THIN = { voxels: 2, fraction: 0.02 };
/** The grains or pores in a section of real material, in 2D and 3D: if it is cut off, if no plane could miss them all by chance, and if it ends raggedly. */
const FEATURES = { cut: { 2: 3, 3: 4 }, many: { 2: 6, 3: 9 }, ragged: { 2: 10, 3: 25 } };
/** A ragged end is over where the material reaches this fraction of its mean. */
const FULL_DENSITY = 0.9;

export interface Border {
  axis: number;
  /** Whether the layers are pore. */
  isOpen: boolean;
  /** The thickness at the low face and at the high face, in voxels. One of them may be 0. */
  layers: [low: number, high: number];
}

/** The layers of one phase at the faces of `outer`, and the box `inner` that they enclose. */
interface Lining {
  phase: number;
  outer: Range[];
  inner: Range[];
  /** The largest fraction of the other phase in a plane that counts as uniform. */
  tolerance: number;
}

/** The fraction of each plane of a box that is not of this phase. */
function profileOf(image: PoreImage, box: Range[], axis: number, phase: number): Float64Array {
  return porosityProfile(image, box, axis, LINES).map((porosity) => (phase === PORE ? 1 - porosity : porosity));
}

/** Undefined if there are no such layers, or nothing else. */
function findLining(image: PoreImage, outer: Range[], phase: number): Lining | undefined {
  const fractionAt = (axis: number, place: number): number =>
    profileOf(image, outer.with(axis, [place, place + 1]), axis, phase)[0];
  const axes = [0, 1, 2].slice(0, image.dimension);
  const faces = axes.flatMap((axis) => [fractionAt(axis, outer[axis][0]), fractionAt(axis, outer[axis][1] - 1)]);
  if (Math.min(...faces) > SPECKS.ofLayer) return undefined;

  const tolerance = Math.min(
    SPECKS.ofLayer,
    SPECKS.ofImage * meanOf(profileOf(image, outer, image.dimension - 1, phase)),
  );
  const inner = outer.map(([start, end], axis): Range => {
    if (axis >= image.dimension) return [start, end];
    while (start < end && fractionAt(axis, start) <= tolerance) start++;
    while (start < end && fractionAt(axis, end - 1) <= tolerance) end--;
    return [start, end];
  });
  return inner.every(([start, end]) => start < end) ? { phase, outer, inner, tolerance } : undefined;
}

/** The longest stretch of uniform planes in a profile, and the plane after it. */
function widestGap(profile: Float64Array, tolerance: number): { width: number; end: number } {
  let widest = { width: 0, end: 0 };
  for (let plane = 0, width = 0; plane < profile.length; plane++) {
    width = profile[plane] <= tolerance ? width + 1 : 0;
    if (width > widest.width) widest = { width, end: plane + 1 };
  }
  return widest;
}

/** Roughly how many grains or pores a section across `axis` cuts. */
function featuresAcross(image: PoreImage, { phase, inner }: Lining, axis: number): number {
  const inPlane = [0, 1, 2].filter((other) => other !== axis);
  const counts = spreadOver(inner[axis], 3).map((place) => {
    const section = inner.with(axis, [place, place + 1]);
    const [along, across] = inPlane.map((other) => Math.max(1, ...chordCounts(image, section, other, 1 - phase)));
    return along * across;
  });
  return Math.max(...counts);
}

/** The border along an axis, if the lining there is one. */
function borderAlong(image: PoreImage, lining: Lining, axis: number): Border | undefined {
  const { phase, outer, inner, tolerance } = lining;
  const layersAlong = (other: number): Border['layers'] => [
    inner[other][0] - outer[other][0],
    outer[other][1] - inner[other][1],
  ];
  const layers = layersAlong(axis);
  const thickness = layers[0] + layers[1];
  if (thickness === 0) return undefined;

  const profile = profileOf(image, inner, axis, phase);
  const mean = meanOf(profile);
  const enclosesOnePhase = mean > 1 - SPECKS.ofLayer * SPECKS.ofLayer;
  if (enclosesOnePhase) return undefined;

  const features = featuresAcross(image, lining, axis);
  const gap = widestGap(profile, tolerance);
  // Among few grains, a plane may miss all by chance. The next ones then cut caps, which grow quickly.
  const isThinPair = !layers.includes(0) && Math.max(...layers) <= THIN.voxels;
  const mayBeChance = isThinPair
    ? features < FEATURES.cut[image.dimension]
    : gap.width > 0 || features < FEATURES.many[image.dimension];
  function startsAbruptly(inwards: Float64Array): boolean {
    if (inwards[0] < CUT.ofMean * mean) return false;
    const next = Math.max(...inwards.subarray(1, 1 + CUT.planes));
    const isPlainlyFull =
      gap.width === 0 && features >= FEATURES.cut[image.dimension] && inwards[0] >= CUT.ofNextPlanes * mean;
    return !mayBeChance || isPlainlyFull || inwards[0] >= CUT.ofNextPlanes * next;
  }
  const fromFaces = [profile, profile.toReversed()];
  const isCut = fromFaces.some((inwards, side) => layers[side] > 0 && startsAbruptly(inwards));
  // In an array of grains, the layers at two opposite faces make up one more gap between its rows.
  const isOneMoreGap = gap.width > 0 && thickness <= 1.5 * gap.width + 1;
  if (isOneMoreGap && (!isCut || startsAbruptly(profile.subarray(gap.end)))) return undefined;

  const length = outer[axis][1] - outer[axis][0];
  const isOpen = phase === PORE;

  if (isCut) {
    const isThin = Math.max(...layers) <= Math.max(THIN.voxels, THIN.fraction * length);
    const reachesSides = [0, 1, 2].every((other) => other === axis || Math.max(...layersAlong(other)) === 0);
    // A drawn grain has open space on all sides, and a drawn channel has two ends without a wall.
    const isFrame = isOpen ? isThin || reachesSides : isThin && !reachesSides && isEnclosed(lining, image.dimension);
    return isFrame || features >= FEATURES.cut[image.dimension] ? { axis, isOpen, layers } : undefined;
  }
  if (features < FEATURES.ragged[image.dimension] || thickness <= Math.max(THIN.voxels, THIN.fraction * length)) {
    return undefined;
  }
  const [low, high] = fromFaces.map((inwards, side) =>
    layers[side] > 0 ? layers[side] + inwards.findIndex((fraction) => fraction >= FULL_DENSITY * mean) : 0,
  );
  return { axis, isOpen, layers: [low, high] };
}

/** Whether there are layers along every axis. */
function isEnclosed({ outer, inner }: Lining, dimension: number): boolean {
  return inner.slice(0, dimension).every(([start, end], axis) => start > outer[axis][0] || end < outer[axis][1]);
}

export interface Borders {
  borders: Border[];
  /** The box of material within them. */
  material: Range[];
  /** The whole image without them. It is larger than `material` if the sample does not fill the image. */
  trimmed: Range[];
}

export function findBorders(image: PoreImage): Borders {
  const borders: Border[] = [];
  const trimmed = wholeBox(image.shape);
  const material = [...(image.innerBox ?? trimmed)];
  // Open buffers may lie between solid walls, and solid walls within an open frame.
  for (const phase of [SOLID, PORE, SOLID]) {
    const lining = findLining(image, [...material], phase);
    const found = lining ? [0, 1, 2].flatMap((axis) => borderAlong(image, lining, axis) ?? []) : [];
    for (const { axis, layers } of found) {
      trimmed[axis] = material[axis] = [material[axis][0] + layers[0], material[axis][1] - layers[1]];
    }
    borders.push(...found);
    if (phase === PORE && found.length === 0) break;
  }
  return { borders, material, trimmed };
}
