// The memory that a solve on voxels needs, and the refusal of a sample that cannot fit.
import { constants } from 'node:buffer';
import { InputError } from '../../base/errors.js';
import { usableMemory } from '../../base/machine.js';
import { option } from '../../base/option-names.js';
import { packageFile } from '../../base/package.js';
import { voxelCount, type Triple } from '../../geometry/pore-image.js';
import { bytesText } from '../../io/text/digits.js';
import { MAX_WIDTH } from './node-grid.js';
import { LEAN_SAVING_PER_PORE, SOLVER_BYTES_PER_PORE } from './flow/stokes.js';
import type { ImageOptions } from './options.js';

/** The runs of the clusters take this in a rock. */
const CLUSTER_BYTES_PER_PORE = 1;
/** A periodic sample keeps each solution, for the entries of K that couple two directions. */
const SOLUTION_BYTES_PER_PORE = 16;
/** Velocity and pressure, in one direction. */
export const FIELD_BYTES_PER_VOXEL = 16;
/** The most pore voxels in a grid for shapes. */
const MOST_CHOSEN_PORES = 25e6;
/** One piece of the fields of a large scan, and their reduced copy. */
const PIECES_BYTES = 280 * 2 ** 20;
/** Node and the program. */
const BASE_BYTES = 80 * 2 ** 20;
/** The lean solver is taken if the other would fill more of the memory than this. The system needs some too. */
const FULL_FRACTION = 0.9;

export interface MemoryOptions extends Pick<ImageOptions, 'refine' | 'fields' | 'axis' | 'boundary'> {
  /** What the solver takes, where that is more than for plain cubic voxels. */
  bytesPerPore?: number;
  /** Whether the problem is one that the lean solver takes. */
  mayBeLean?: boolean;
  /** The binning that the sample already has. */
  bin?: number;
  /** Whether the fields are written in pieces. */
  hasPieces?: boolean;
  /** Whether the pores were estimated from a few slices, and not counted. */
  isEstimate?: boolean;
}

export class TooLargeError extends InputError {}

interface MemoryEstimate {
  /** The peak of the whole process. */
  bytes: number;
  fits: boolean;
  /** Whether that is with the lean solver. */
  isLean: boolean;
}

const dimensionOf = (shape: Triple): number => (shape[2] > 1 ? 3 : 2);

const sampleText = (shape: Triple, what = 'A sample'): string =>
  `${what} of ${shape.slice(0, dimensionOf(shape)).join('×')} voxels`;

/** A count to three digits, or to two if it is an estimate. */
export function countText(count: number, isEstimate = false): string {
  // The first call of `toLocaleString` would take longer than some solves.
  const rounded = (value: number): string =>
    String(Number(value.toPrecision(isEstimate ? 2 : 3))).replace(/\B(?=(\d{3})+$)(?<!\..*)/g, ',');
  return count < 1e6 ? rounded(count) : `${rounded(count / 1e6)} million`;
}

/** What a solve needs, from the shape and the pore count alone. */
export function estimateMemory(shape: Triple, pores: number, options: MemoryOptions = {}): MemoryEstimate {
  const { refine = 1, fields = false, axis, boundary, bytesPerPore = SOLVER_BYTES_PER_PORE } = options;
  const directions = axis === undefined ? dimensionOf(shape) : 1;
  const pieces = refine ** dimensionOf(shape);
  const kept = boundary === 'periodic' ? SOLUTION_BYTES_PER_PORE * (directions - 1) : 0;
  const solverBytes = (bytesPerPore + kept) * pores * pieces;
  const perVoxel = 1 + (refine > 1 ? pieces : 0) + (fields ? FIELD_BYTES_PER_VOXEL * directions : 0);
  const fixedBytes = BASE_BYTES + (options.hasPieces ? PIECES_BYTES : 0);
  const fullBytes = fixedBytes + solverBytes + CLUSTER_BYTES_PER_PORE * pores * pieces + perVoxel * voxelCount(shape);
  const isLean = Boolean(options.mayBeLean) && fullBytes > FULL_FRACTION * usableMemory();
  const bytes = fullBytes - (isLean ? LEAN_SAVING_PER_PORE * pores * pieces : 0);
  return { bytes, fits: bytes <= usableMemory(), isLean };
}

/** The least binning with which a sample of the same porosity fits, if a moderate one does. */
export function binThatFits(shape: Triple, pores: number, options: MemoryOptions = {}): number | undefined {
  return [1, 2, 3, 4, 6, 8, 16].find((bin) => {
    const binned = shape.map((size) => Math.ceil(size / bin)) as Triple;
    return estimateMemory(binned, pores / bin ** dimensionOf(shape), options).fits;
  });
}

/** The ways on from a sample that is too large. */
function hintFor(shape: Triple, pores: number, options: MemoryOptions): string {
  const { refine = 1, bin = 1 } = options;
  const further = Math.max(2, binThatFits(shape, pores, options) ?? 2);
  return (
    `Take a part of it with ${option('crop')}, join its voxels with ${option('bin', bin * further)}, ` +
    `${refine > 1 ? `lower ${option('refine')}, ` : ''}or solve it in blocks, as the subvolumes of a study, and join those with "interstice upscale": ` +
    `see ${packageFile('examples/studies/scan-in-blocks.yaml')}.`
  );
}

/** Refuses an image whose voxels alone, at a byte each, do not fit. */
export function checkImageSize(shape: Triple, bin = 1): void {
  const voxels = voxelCount(shape);
  const isTooLong = voxels > constants.MAX_LENGTH;
  if (!isTooLong && BASE_BYTES + voxels <= usableMemory()) return;
  const limit = isTooLong
    ? `Node ${process.versions.node} holds at most ${bytesText(constants.MAX_LENGTH)} in one array, a limit that Node 22 lifts`
    : `this process may use ${bytesText(usableMemory())}`;
  throw new TooLargeError(
    `${sampleText(shape)} needs ${bytesText(voxels)} of memory just to be read, and ${limit}. ${hintFor(shape, 0, { bin })}`,
  );
}

/** Refuses a sample that cannot fit in what the machine, a container or a batch system allows. */
export function checkMemory(shape: Triple, pores: number, options: MemoryOptions = {}, what?: string): void {
  const { refine = 1, isEstimate } = options;
  if (refine * Math.max(shape[0], dimensionOf(shape) === 3 ? shape[1] : 0) > MAX_WIDTH) {
    throw new TooLargeError(
      `${sampleText(shape, what)} is too wide: the solver takes ${MAX_WIDTH} along x and y. ${hintFor(shape, pores, options)}`,
    );
  }
  const { bytes, fits } = estimateMemory(shape, pores, options);
  if (fits) return;
  const count = `${isEstimate ? 'an estimated ' : ''}${countText(pores, isEstimate)}`;
  const limit = `this process may use ${bytesText(usableMemory())}`;
  throw new TooLargeError(
    `${sampleText(shape, what)}, ${count} of them pore, needs about ${bytesText(bytes)} of memory, and ${limit}. ` +
      hintFor(shape, pores, options),
  );
}

/** Refuses a grid that the program has chosen itself, before a tolerance out of reach fills the whole machine. */
export function checkChosenGrid(shape: Triple, pores: number, options: MemoryOptions = {}): void {
  if (pores > MOST_CHOSEN_PORES)
    throw new TooLargeError(`${sampleText(shape, 'A grid')} is finer than any that is tried.`);
  checkMemory(shape, pores, options);
}
