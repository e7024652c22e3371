// The multiscale bases that a case needs: found where they are stored, or built on all cores.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { countdown } from '../../base/progress.js';
import { InputError } from '../../base/errors.js';
import { BASIS_FILE, mismatchOf, permeabilityKey, readBases } from '../../results/basis-file.js';
import { inCache } from '../../io/disk/cache.js';
import { resultKey } from '../../io/disk/keys.js';
import { Workspace } from '../../kernels/dense.js';
import { total } from '../../linalg/vector.js';
import { companionsOf } from '../../macro/accuracy/estimate.js';
import { caseError } from '../../macro/case-error.js';
import type { Problem } from '../../macro/problem.js';
import { isSameLayout, layoutOf } from '../../macro/schemes/multiscale/method.js';
import type { Method } from '../../macro/method.js';
import type { Basis } from '../../offline/multiscale/basis.js';
import { buildBlocks, jobFor, sampleNext, type BasisJob } from '../../offline/multiscale/job.js';
import type { Layout } from '../../offline/multiscale/layout.js';
import type { RunOptions } from '../options.js';
import { threadsFor, withThreads } from '../../base/threads.js';

/** Fine squares, margins included, that this thread builds at a time. A thread's start costs about four such turns. */
const TURN_SQUARES = 40_000;
const TURNS_PER_THREAD = 4;

/** The layout of the method; and for an error estimate, those of its further solves. */
export function layoutsFor(problem: Problem, method: Method, estimate: boolean): Layout[] {
  const companions = estimate ? companionsOf(problem, method).map((next) => next.method) : [];
  return [method, ...companions].map((each) => layoutOf(problem, each));
}

const blocksPerTurn = ({ subdivisions, margin }: Layout): number =>
  Math.ceil(TURN_SQUARES / (subdivisions + 2 * margin + 4) ** 2);

export function buildBases(problem: Problem, layouts: Layout[], { threads, onProgress }: RunOptions): Promise<Basis[]> {
  const turns = total(layouts.map((layout) => layout.diagonals.length / blocksPerTurn(layout)));
  const helpers = Math.max(0, threadsFor(turns, TURNS_PER_THREAD, threads) - 1);
  let workspace: Workspace | undefined;
  const build = (job: BasisJob, most?: number): number => buildBlocks(job, (workspace ??= new Workspace()), most);
  const worker = { name: 'basis', local: (job: BasisJob) => void build(job) };
  return withThreads(worker, helpers, async (run) => {
    const jobs = layouts.map(jobFor);
    const helping = Promise.all(jobs.flatMap((job) => Array.from({ length: helpers }, () => run(job))));
    // Between its turns, this thread hands the others their jobs.
    const pause = (): Promise<unknown> => Promise.race([helping, nextTurn()]);
    onProgress?.({ stage: 'sampling the permeability' });
    for (const job of jobs) {
      do await pause();
      while (sampleNext(job, problem.bed.permeability));
    }
    for (const [k, job] of jobs.entries()) {
      const secondsAfter = countdown(1);
      for (let fraction = 0; fraction < 1;) {
        await pause();
        fraction = build(job, blocksPerTurn(job.basis.layout));
        onProgress?.({
          stage: `building basis ${k + 1} of ${jobs.length}, ${Math.floor(100 * fraction)}%`,
          secondsLeft: fraction > 0 ? secondsAfter(fraction) : undefined,
        });
      }
    }
    await helping;
    return jobs.map(({ basis }) => basis);
  });
}

/** Where in the cache `interstice basis` leaves a basis, for solves that name none. */
export function placeInCache(problem: Problem, layout: Layout): string {
  return join('bases', resultKey([permeabilityKey(problem), JSON.stringify(layout)]));
}

/** A cached basis that cannot be read is built again. One in a `folder` that the user names must fit. */
export async function findBases(
  problem: Problem,
  layouts: Layout[],
  folder: string | undefined,
  options: RunOptions,
): Promise<{ bases: Basis[]; origin: 'computed' | 'cache' | 'stored' }> {
  const refusal = (message: string): Error => caseError(problem.flowCase, 'method.basis', message);
  function storedBases(source: string): Basis[] {
    const stored = readBases(join(source, BASIS_FILE));
    const mismatch = mismatchOf(stored, problem, layouts[0]);
    if (mismatch) throw refusal(`the basis in ${source} ${mismatch}. Build it again with "interstice basis"`);
    return stored.bases;
  }

  if (folder !== undefined && !existsSync(join(folder, BASIS_FILE)))
    throw refusal(`there is no basis in ${folder}. Build it with "interstice basis"`);
  const source = folder ?? inCache(placeInCache(problem, layouts[0]));
  let found: Basis[] = [];
  try {
    if (source !== undefined) found = storedBases(source);
  } catch (error) {
    if (folder !== undefined || !(error instanceof InputError)) throw error;
  }
  const missing = layouts.filter((layout) => !found.some((basis) => isSameLayout(basis.layout, layout)));
  const place = folder === undefined ? 'cache' : 'stored';
  return {
    bases: [...found, ...(await buildBases(problem, missing, options))],
    origin: found.length > 0 ? place : 'computed',
  };
}
