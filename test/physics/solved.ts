import { modelOf } from '../../src/api/model.js';
import { readCase } from '../../src/input/case/read.js';
import { requireConverged, solveProblem } from '../../src/macro/solve.js';
import { smooth } from '../manufactured/derivative.js';
import { errorsOf } from '../manufactured/problem.js';

/** A case's solution, with no error estimate. */
export async function solved(description, method = {}) {
  const model = await modelOf(await readCase(description));
  return requireConverged(solveProblem(model.problem(), { ...description.method, ...method }));
}

/** The root-mean-square errors of `ERROR_NAMES` against formulas [u, v, p] for each region. */
export function errorsAgainst(solution, formulas: Record<'fluid' | 'bed', (string | number)[]>): number[] {
  const fields = { fluid: formulas.fluid.map(smooth), bed: formulas.bed.map(smooth) };
  const at = (x, region) => {
    const [u, v, pressure] = fields[region].map((field) => field(x));
    return { velocity: [u, v], pressure };
  };
  return errorsOf(solution, { at });
}
