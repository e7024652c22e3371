import type { MacroSolution } from '../macro/solve.js';
import type { SolveResult } from './solve.js';

/** The relative error of a cell's flux always enters the error estimates. From here on, it is told as well. */
const NOTABLE_ERROR = 0.05;

export function rheologyOf({ problem, rheology }: MacroSolution, withError: boolean): SolveResult['rheology'] {
  const model = problem.flowCase.fluid.rheology?.model;
  if (!rheology || !model) return undefined;
  const { cells, ...record } = rheology;
  return {
    model,
    ...record,
    cells: cells ? { degree: cells.degree, solves: cells.solves, error: withError ? cells.findError() : null } : null,
  };
}

export function rheologyWarnings(rheology: SolveResult['rheology']): string[] {
  const error = rheology?.cells?.error ?? 0;
  if (error <= NOTABLE_ERROR) return [];
  return [
    `The cell's flux may be off by ${Math.round(100 * error)}%, which the errors include. Raise method.cellDegree.`,
  ];
}
