// Two statistics of a segmented image that show a poor segmentation: speckle, and a drift of porosity.
import { axesIn } from '../geometry/grid-fields.js';
import { chordCounts, spreadOver, stridesOf, type PoreImage, type Range } from '../geometry/pore-image.js';
import { meanOf } from '../linalg/vector.js';

/** Speckle is counted among about this many voxels. */
const SPECKLE_VOXELS = 2e5;
/**
 * Lone voxels that are speckle, as a fraction of the phase around them. One solid voxel in 5,000 of the pores lowers the
 * K of pores 10 voxels wide by 2%. Lone pores do no harm, and real rocks have some.
 */
const SPECKLE = { solidInPore: 2e-4, poreInSolid: 5e-3, leastCount: 5 };

/** The place of an index along an axis. Indices of a preview skip the slices that it lacks. */
export type PlaceOf = (axis: number, index: number) => number;

export interface Speckle {
  /** Lone solid voxels as a fraction of the pore space, and lone pore voxels as a fraction of the solid. */
  solidInPore: number;
  poreInSolid: number;
}

/** Counts the voxels that differ from all eight around them in a slice, and from the two above and below. */
export function findSpeckle({ dimension, shape, pore }: PoreImage, placeOf: PlaceOf): Speckle | undefined {
  const [, nx, area] = stridesOf(shape);
  const offsets = [1, nx, nx + 1, nx - 1, ...(dimension === 3 ? [area] : [])].flatMap((offset) => [offset, -offset]);
  const [xs, ys, zs] = shape.map((size, axis) => {
    if (axis >= dimension) return [0];
    const step = placeOf(axis, 1) - placeOf(axis, 0);
    const isWhole = placeOf(axis, size - 1) - placeOf(axis, 0) === step * (size - 1);
    const inner = spreadOver([1, size - 1], isWhole ? Math.ceil(SPECKLE_VOXELS ** (1 / dimension)) : Infinity);
    return inner.filter((index) => isWhole || placeOf(axis, index + 1) - placeOf(axis, index - 1) === 2);
  });
  const [voxels, lone] = [
    [0, 0],
    [0, 0],
  ];
  for (const z of zs) {
    for (const y of ys) {
      for (const x of xs) {
        const voxel = x + nx * y + area * z;
        const phase = pore[voxel];
        let unlike = 0;
        while (unlike < offsets.length && pore[voxel + offsets[unlike]] !== phase) unlike++;
        voxels[phase]++;
        if (unlike === offsets.length) lone[phase]++;
      }
    }
  }
  const [solidInPore, poreInSolid] = [lone[0] / voxels[1] || 0, lone[1] / voxels[0] || 0];
  const isSpeckled =
    (lone[0] >= SPECKLE.leastCount && solidInPore > SPECKLE.solidInPore) ||
    (lone[1] >= SPECKLE.leastCount && poreInSolid > SPECKLE.poreInSolid);
  return isSpeckled ? { solidInPore, poreInSolid } : undefined;
}

/** The box is divided into this many layers along the axis, and into columns of lines across it. */
const [LAYERS, POINTS] = [8, 24];
/**
 * A drift changes the porosity by this fraction of its mean from end to end. It also stands out by these multiples of
 * its standard error from the differences between columns, and from the scatter of the layers about it.
 */
const DRIFT = { change: 0.15, overColumns: 6, overLayers: 3.5 };
/** Columns are independent only if a line across them meets at least this many pores. */
const LEAST_CHORDS = 4;

export interface Drift {
  axis: number;
  /** The porosity of a fitted straight line at the two ends. */
  from: number;
  to: number;
}

/** The least-squares slope of values at places with a mean of zero, and its standard error. */
function slopeOf(values: number[], places: number[]): { slope: number; error: number } {
  const variance = meanOf(places.map((place) => place ** 2));
  const slope = meanOf(values.map((value, k) => value * places[k])) / variance;
  const mean = meanOf(values);
  const scatter = meanOf(values.map((value, k) => (value - mean - slope * places[k]) ** 2));
  return { slope, error: Math.sqrt(scatter / variance / (values.length - 2)) };
}

/** Cuts a list into at most `count` consecutive parts. */
function partsOf(list: number[], count: number): number[][] {
  const length = Math.min(count, list.length);
  const edge = (part: number): number => Math.floor((part * list.length) / length);
  return Array.from({ length }, (_, part) => list.slice(edge(part), edge(part + 1)));
}

/** A steady change of porosity along an axis of a box, beyond what chance gives. */
export function findDrift(image: PoreImage, box: Range[], axis: number, placeOf: PlaceOf): Drift | undefined {
  const [u, v] = axesIn(axis);
  const strides = stridesOf(image.shape);
  const points = image.dimension === 2 ? 4 * POINTS : POINTS;
  const layers = partsOf(spreadOver(box[axis], points), LAYERS);
  const [us, vs] = [u, v].map((other) => partsOf(spreadOver(box[other], points), image.dimension === 2 ? 8 : 4));
  if (layers.length < LAYERS || us.length * vs.length < 8) return undefined;

  function porosityOf(layer: number[], alongU: number[], alongV: number[]): number {
    let pores = 0;
    for (const k of layer) {
      for (const j of alongV)
        for (const i of alongU) pores += image.pore[k * strides[axis] + j * strides[v] + i * strides[u]];
    }
    return pores / (layer.length * alongU.length * alongV.length);
  }
  const columns = us.flatMap((alongU) => vs.map((alongV) => layers.map((layer) => porosityOf(layer, alongU, alongV))));
  const profile = layers.map((_, k) => meanOf(columns.map((column) => column[k])));
  const middles = layers.map((layer) => meanOf(layer.map((index) => placeOf(axis, index))));
  const places = middles.map((place) => place - meanOf(middles));

  const { slope, error } = slopeOf(profile, places);
  const deviations = columns.map((column) => (slopeOf(column, places).slope - slope) ** 2);
  const columnError = Math.sqrt(meanOf(deviations) / (columns.length - 1));
  const mean = meanOf(profile);
  const change = slope * (placeOf(axis, box[axis][1] - 1) - placeOf(axis, box[axis][0]));
  const isSignificant = Math.abs(slope) > Math.max(DRIFT.overLayers * error, DRIFT.overColumns * columnError);
  if (!isSignificant || Math.abs(change) < DRIFT.change * mean) return undefined;
  if (Math.max(...[u, v].flatMap((other) => chordCounts(image, box, other, 1))) < LEAST_CHORDS) return undefined;
  const [from, to] = [-0.5, 0.5].map((end) => Math.max(0, Math.min(1, mean + end * change)));
  return { axis, from, to };
}
