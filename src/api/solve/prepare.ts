// The work on all cores that a solve may need around it: multiscale bases beforehand, or cell problems as it goes.
import { setTimeout as sleep } from 'node:timers/promises';
import { basisFacts } from '../../results/basis.js';
import type { SolveResult } from '../../results/solve.js';
import { checkProblem } from '../../macro/checks.js';
import { caseError } from '../../macro/case-error.js';
import type { Problem } from '../../macro/problem.js';
import { cellSetupOf } from '../../macro/rheology/method.js';
import { isSameLayout } from '../../macro/schemes/multiscale/method.js';
import { methodFor, type Method } from '../../macro/method.js';
import { CellBatch, help, KnownFlows, type CellSetup } from '../../offline/rheology/batch.js';
import { findBases, layoutsFor } from '../basis/bases.js';
import type { RunOptions } from '../options.js';
import { threadCount, withThreads } from '../../base/threads.js';

interface Needs extends RunOptions {
  /** The folder of a stored basis. */
  basis?: string;
  estimate: boolean;
}

type Solve<Outcome> = (method: Partial<Method>, basis?: SolveResult['basis']) => Outcome;

function withHelpers<Outcome>(
  setup: CellSetup,
  { threads, onProgress }: Needs,
  solve: (batch: CellBatch) => Outcome,
): Promise<Outcome> {
  const batch = new CellBatch(setup, (count) => onProgress?.({ stage: `${count} cell problems solved` }));
  const helpers = threadCount(threads) - 1;
  return withThreads({ name: 'cell-batch', local: help }, helpers, async (run) => {
    const helping = Promise.all(Array.from({ length: helpers }, () => run(batch.shared)));
    try {
      // The solve does not return to the event loop, which hands the threads their tasks.
      while (batch.helpers < helpers) await Promise.race([helping, sleep(5)]);
      return solve(batch);
    } finally {
      batch.close();
      await helping;
    }
  });
}

/** Runs `solve` with the `given` method, to which it adds what it has prepared. */
export async function withPreparation<Outcome>(
  problem: Problem,
  given: Partial<Method>,
  needs: Needs,
  solve: Solve<Outcome>,
): Promise<Outcome> {
  const method = methodFor(problem, given);
  if (method.scheme === 'msfem') {
    // An error in the case shows before the long run.
    checkProblem(problem);
    const layouts = layoutsFor(problem, method, needs.estimate);
    const { bases, origin } = await findBases(problem, layouts, needs.basis, needs);
    const own = bases.find(({ layout }) => isSameLayout(layout, layouts[0]));
    return solve({ ...given, bases }, own && { origin, ...basisFacts(own, method) });
  }
  if (needs.basis !== undefined)
    throw caseError(
      problem.flowCase,
      'method.basis',
      'only the scheme msfem takes it. Take that scheme, or leave it out',
    );
  const setup = cellSetupOf(problem.flowCase, method);
  return setup
    ? withHelpers(setup, needs, (batch) => solve({ ...given, cellFlows: new KnownFlows(batch) }))
    : solve(given);
}
