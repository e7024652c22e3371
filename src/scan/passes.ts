// The two passes over all values of a scan: its histogram and its labels. Threads share those of a large file.
import { InputError } from '../base/errors.js';
import { threadsFor, withThreads } from '../base/threads.js';
import { voxelCount, type Range } from '../geometry/pore-image.js';
import { openImage } from '../io/images/read.js';
import type { Band, Level } from './bands.js';
import { countValues, levelsOf, type Histogram } from './histogram.js';
import { binnedShape, labelSlices, type LabelRule } from './labels.js';
import type { Mask } from './mask.js';
import { streamedVolume, type ImageFile, type Volume } from './volume.js';

/** A thread takes as long to start as it takes to label about this many voxels. */
const VOXELS_PER_THREAD = 5e7;

type Pass = { span: Band; mask: Mask } | { rule: LabelRule; labels: Uint8Array };

export interface PassTask {
  file: ImageFile;
  ranges: Range[];
  slices: Range;
  pass: Pass;
}

async function runPass(volume: Volume, slices: Range, pass: Pass): Promise<Histogram[]> {
  if ('span' in pass) return [await countValues(volume, slices, pass.span, pass.mask)];
  await labelSlices(volume, slices, pass.rule, pass.labels);
  return [];
}

/** What a worker does. */
export async function runPassTask({ file, ranges, slices, pass }: PassTask): Promise<Histogram[]> {
  return runPass(streamedVolume(await openImage(file.path, file.options), ranges), slices, pass);
}

/** The threads that are worth their start on a volume; 0 if the caller does better alone. */
export function workersFor({ file, size }: Volume, most?: number): number {
  return file ? threadsFor(voxelCount(size), VOXELS_PER_THREAD, most) : 0;
}

async function sharePass(volume: Volume, sliceCount: number, pass: Pass, workers: number): Promise<Histogram[]> {
  const { file, ranges } = volume;
  const parts = Math.min(workers, sliceCount);
  if (!file || parts < 2) return runPass(volume, [0, sliceCount], pass);
  const tasks = Array.from({ length: parts }, (_, part): PassTask => {
    const [first, end] = [part, part + 1].map((k) => Math.floor((k * sliceCount) / parts));
    return { file, ranges, slices: [first, end], pass };
  });
  try {
    const results = await withThreads({ name: 'scan', local: runPassTask }, parts, (run) =>
      Promise.all(tasks.map(run)),
    );
    return results.flat();
  } catch (error) {
    // An error loses its class on the way from a thread.
    throw error instanceof Error && error.name === 'InputError' ? new InputError(error.message) : error;
  }
}

/** The levels of a whole volume, without what the mask covers. */
export async function readLevels(volume: Volume, span: Band, mask: Mask, workers = 0): Promise<Level[]> {
  return levelsOf(await sharePass(volume, volume.size[2], { span, mask }, workers));
}

/** The labels of a whole volume, with x fastest. */
export async function readLabels(volume: Volume, rule: LabelRule, workers = 0): Promise<Uint8Array> {
  const shape = binnedShape(volume, rule.bin);
  const labels = new Uint8Array(
    workers > 0 ? new SharedArrayBuffer(voxelCount(shape)) : new ArrayBuffer(voxelCount(shape)),
  );
  await sharePass(volume, shape[volume.axes[2]], { rule, labels }, workers);
  return labels;
}
