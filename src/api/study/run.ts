// One run of a study, in a process of its own.
import { ComputationError, InputError } from '../../base/errors.js';
import { withOptionsAt } from '../../base/option-names.js';
import type { CaseDescription } from '../../input/case/schema.js';
import { CELL_SETTINGS } from '../../input/cell/settings.js';
import { hasChanged } from '../../io/disk/fingerprints.js';
import { keys, validate } from '../../io/schema.js';
import { withValue } from '../../study/plan/paths.js';
import type { Job } from '../../study/plan/plan.js';
import { packKeys, type RunKind } from '../../study/plan/schema.js';
import { RunStore, type StoredRun } from '../../study/runs/store.js';
import { randomPack } from '../../study/sampling/packs.js';
import { computeCell, type CellSource } from '../cell/compute.js';

export interface RunRequest {
  job: Job;
  /** The folder of the study's runs. */
  store: string;
  threads: number;
}

type Outcome = Pick<StoredRun, 'result' | 'fields' | 'failure'>;

const RUNNERS: Record<RunKind, (input: unknown, job: Job, threads: number) => Promise<Outcome>> = {
  async cell(input, { options, isSubvolume }, threads) {
    if (!isSubvolume) return { result: await computeCell(input as CellSource, { ...options, threads }) };
    const [file, settings] = [String(input), validate(keys(CELL_SETTINGS), options, 'options')];
    const { solveScan } = await import('../cell/image.js');
    return { result: (await solveScan(file, { file, settings, isSubvolume, threads })).result };
  },
  async solve(input, { fields }, threads) {
    const { solveWholeCase } = await import('../solve/solve.js');
    const { result, solution } = await solveWholeCase(input as CaseDescription, { threads });
    return {
      result,
      fields: fields && (await import('../../study/results/field-grid.js')).sampleFlow(solution, fields),
    };
  },
  async validate(input, { options }, threads) {
    const { validateCase } = await import('../validate/validate.js');
    return { result: await validateCase(input as CaseDescription, { ...options, out: undefined, threads }) };
  },
};

function inputOf({ run, input, pack }: Job): unknown {
  if (!pack) return input;
  const { length, ...settings } = validate(packKeys, pack, 'pack');
  const cell = { ...randomPack(settings), length };
  return run === 'cell' ? cell : withValue(input, ['bed', 'cell'], cell);
}

/** The keys that a study's `options` takes. */
async function optionKeysOf(run: RunKind): Promise<string[]> {
  if (run === 'solve') return [];
  return Object.keys(run === 'cell' ? CELL_SETTINGS : (await import('../validate/validate.js')).validateOptions.shape);
}

async function attempt({ job, threads }: RunRequest): Promise<Outcome> {
  try {
    const place = { path: 'options', keys: await optionKeysOf(job.run) };
    return await withOptionsAt(place, () => RUNNERS[job.run](inputOf(job), job, threads));
  } catch (error) {
    const isBadInput = error instanceof InputError;
    return {
      failure: { cause: isBadInput || error instanceof ComputationError ? error.message : String(error), isBadInput },
    };
  }
}

/** Stores the outcome before it returns, unless another process has done so. */
export async function runJob(request: RunRequest): Promise<void> {
  const store = new RunStore(request.store);
  const { key, folder, files = [] } = request.job;
  if (store.read(key)) return;
  // The paths in an input are relative to its file.
  process.chdir(folder);
  const start = performance.now();
  const outcome = await attempt(request);
  // The key stands for the files as they were.
  const changed = files.find(hasChanged);
  if (changed) throw new InputError(`${changed.path}: it has changed since the study began. Give the command again.`);
  store.write(key, { ...outcome, seconds: (performance.now() - start) / 1000 });
}
