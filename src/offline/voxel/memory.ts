import { totalmem } from 'node:os';
import { InputError } from '../../base/errors.js';
import { option } from '../../base/option-names.js';
import type { Triple } from '../../geometry/pore-image.js';
import { ARENA_BYTES } from '../../kernels/arena.js';
import type { ImageOptions } from './options.js';

/** In the solver's arena: the stencil 114, the coarse levels 50, and nine vectors of 16. */
const SOLVER_BYTES_PER_PORE = 310;
/** Velocity and pressure, in three directions. */
const FIELD_BYTES_PER_VOXEL = 48;
/** x and y share 32 bits, with room for the layer past an open side. */
const MAX_WIDTH = 65534;

type MemoryOptions = Pick<ImageOptions, 'refine' | 'fields'>;

export class TooLargeError extends InputError {}

interface MemoryEstimate {
  /** The peak, the image included. */
  bytes: number;
  /** The part that must fit in one WebAssembly memory. */
  solverBytes: number;
  fits: boolean;
}

function machineBytes(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** What a solve needs, from the shape and the pore count alone. */
export function estimateMemory(shape: Triple, pores: number, options: MemoryOptions = {}): MemoryEstimate {
  const { refine = 1, fields = false } = options;
  const voxels = shape[0] * shape[1] * shape[2];
  const pieces = refine ** (shape[2] > 1 ? 3 : 2);
  const solverBytes = SOLVER_BYTES_PER_PORE * pores * pieces;
  const bytes = solverBytes + voxels * (1 + (refine > 1 ? pieces : 0) + (fields ? FIELD_BYTES_PER_VOXEL : 0));
  return { bytes, solverBytes, fits: solverBytes <= ARENA_BYTES && bytes <= machineBytes() };
}

/** Refuses a sample that cannot fit. */
export function checkMemory(shape: Triple, pores: number, options: MemoryOptions = {}, what = 'A sample'): void {
  const { refine = 1 } = options;
  const mend = `Take a part of it with ${option('crop')}${refine > 1 ? `, or lower ${option('refine')}` : ''}.`;
  const sample = `${what} of ${shape.slice(0, shape[2] > 1 ? 3 : 2).join('×')} voxels`;
  if (refine * Math.max(shape[0], shape[1]) > MAX_WIDTH) {
    throw new TooLargeError(`${sample} is too wide: the solver takes ${MAX_WIDTH} along x and y. ${mend}`);
  }
  const { bytes, solverBytes, fits } = estimateMemory(shape, pores, options);
  if (fits) return;
  const gib = (count: number): string => `${(count / 2 ** 30).toFixed(1)} GiB`;
  const millions = Math.floor(ARENA_BYTES / SOLVER_BYTES_PER_PORE / 1e5) / 10;
  const limit =
    solverBytes > ARENA_BYTES
      ? `the solver holds ${gib(ARENA_BYTES)}, which is ${millions} million pore voxels`
      : `this machine has ${gib(machineBytes())}`;
  throw new TooLargeError(
    `${sample}, ${pores} of them pore, needs about ${gib(bytes)} of memory, and ${limit}. ${mend}`,
  );
}
