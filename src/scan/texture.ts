// Two statistics of a segmented image that show a poor segmentation: speckle, and a drift of porosity.
import { axesIn } from '../geometry/grid-fields.js';
import { chordCounts, spreadOver, stridesOf, type PoreImage, type Range } from '../geometry/pore-image.js';
import { meanOf } from '../linalg/vector.js';

/** Speckle is counted among about this many voxels. */
const SPECKLE_VOXELS = 1.2e5;
/** The rows along each axis are at least as many as the slices of a preview. */
const LEAST_ROWS = 36;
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

/** Adds the solid and the pore voxels of a row to `counts`, and then those of each that differ from all at these offsets. */
function countInRow(pore: Uint8Array, start: number, end: number, offsets: number[], counts: Float64Array): void {
  for (let voxel = start; voxel < end; voxel++) {
    const phase = pore[voxel];
    counts[phase]++;
    let unlike = 0;
    while (unlike < offsets.length && pore[voxel + offsets[unlike]] !== phase) unlike++;
    if (unlike === offsets.length) counts[2 + phase]++;
  }
}

/** Counts the voxels that differ from all eight around them in a slice, and from the two above and below. */
export function findSpeckle({ dimension, shape, pore }: PoreImage, placeOf: PlaceOf): Speckle | undefined {
  const [, nx, area] = stridesOf(shape);
  const distances = [1, nx, nx + 1, nx - 1, ...(dimension === 3 ? [area] : [])];
  const offsets = distances.flatMap((distance) => [-distance, distance]);
  const rowsPerAxis = Math.ceil((SPECKLE_VOXELS / nx) ** (1 / (dimension - 1)));
  const [ys, zs] = [1, 2].map((axis) => {
    if (axis >= dimension) return [0];
    const spanAt = (index: number): number => placeOf(axis, index + 1) - placeOf(axis, index - 1);
    const indices = spreadOver([1, shape[axis] - 1], Math.max(LEAST_ROWS, rowsPerAxis));
    // In a preview, only the middle slice of each three has its true neighbours.
    const least = Math.min(...indices.map(spanAt));
    return indices.filter((index) => spanAt(index) === least);
  });
  const counts = new Float64Array(4);
  for (const z of zs)
    for (const y of ys) countInRow(pore, area * z + nx * y + 1, area * z + nx * (y + 1) - 1, offsets, counts);
  const [voxels, lone] = [counts.subarray(0, 2), counts.subarray(2)];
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
