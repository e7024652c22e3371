// A basis to be filled in. One thread samples K, since a formula cannot be handed to another. The blocks are
// independent, so any number of threads take them in turn, each as soon as K is known around it.
import type { Workspace } from '../../kernels/dense.js';
import { buildBlock, emptyBasis, type Basis } from './basis.js';
import { blockCounts, fineCounts, placeOf, sampleRow, sharedArray } from './layout.js';
import type { FineTensors, Layout, Permeability } from './layout.js';

export interface BasisJob {
  basis: Basis;
  tensors: FineTensors;
  counters: Int32Array;
}

/** The counters: rows of blocks in which K is sampled, and blocks that a thread has taken. */
const [SAMPLED, TAKEN] = [0, 1];

export function jobFor(layout: Layout): BasisJob {
  const [columns, rows] = fineCounts(layout);
  const counters = new Int32Array(new SharedArrayBuffer(8));
  return { basis: emptyBasis(layout), tensors: sharedArray(3 * columns * rows), counters };
}

/** Samples K in the next row of blocks. Returns whether any row is left. */
export function sampleNext({ basis: { layout }, tensors, counters }: BasisJob, permeability: Permeability): boolean {
  const row = Atomics.load(counters, SAMPLED);
  sampleRow(layout, permeability, row, tensors);
  Atomics.store(counters, SAMPLED, row + 1);
  Atomics.notify(counters, SAMPLED);
  return row + 1 < blockCounts(layout)[1];
}

function waitForPatch({ basis: { layout }, counters }: BasisJob, block: number): void {
  const [, rows] = blockCounts(layout);
  const reach = layout.periodic[1] ? rows : Math.ceil(layout.margin / layout.subdivisions);
  const needed = Math.min(rows, placeOf(layout, block)[1] + 1 + reach);
  for (let sampled = Atomics.load(counters, SAMPLED); sampled < needed; sampled = Atomics.load(counters, SAMPLED))
    Atomics.wait(counters, SAMPLED, sampled);
}

/**
 * Builds up to `most` blocks, and returns the fraction of all blocks that are taken. The sampling thread samples first.
 */
export function buildBlocks(job: BasisJob, workspace: Workspace, most = Infinity): number {
  const { basis, tensors, counters } = job;
  const { diagonals } = basis.layout;
  for (let count = 0; count < most; count++) {
    const block = Atomics.add(counters, TAKEN, 1);
    if (block >= diagonals.length) return 1;
    if (diagonals[block] === 0) continue;
    waitForPatch(job, block);
    buildBlock(workspace, basis, tensors, block);
  }
  return Math.min(1, Atomics.load(counters, TAKEN) / diagonals.length);
}

/** Builds a whole basis on this thread alone. */
export function buildOnThisThread(workspace: Workspace, layout: Layout, permeability: Permeability): Basis {
  const job = jobFor(layout);
  while (sampleNext(job, permeability));
  buildBlocks(job, workspace);
  return job.basis;
}
