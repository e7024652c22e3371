import type { KnownBlocks } from '../../fem/assemble.js';
import { transfer } from '../../fem/space.js';
import type { Workspace } from '../../kernels/dense.js';
import { plusMultiple } from '../../linalg/vector.js';
import { solveBoundaryLayer, type StripeFlows, type StripeProblem } from './boundary-layer.js';
import type { Flows } from './functional.js';
import { solveCellProblems, type CellFlows } from './permeability.js';
import { byQuantity, type Quantity } from './quantities.js';

/** Both problems, solved on one mesh at one degree. */
export interface Level {
  problem: StripeProblem;
  degree: number;
  cell: CellFlows;
  stripe: StripeFlows;
  values: Record<Quantity, number>;
  rounding: Record<Quantity, number>;
}

/** For each cell of the bed's mesh, the size of its share in the change of each quantity since the degree below. */
export type Changes = Record<Quantity, Float64Array>;

function levelOf(problem: StripeProblem, degree: number, cell: CellFlows, stripe: StripeFlows): Level {
  const functionals = { ...cell.functionals, ...stripe.functionals };
  const values = byQuantity((name) => functionals[name].value);
  return { problem, degree, cell, stripe, values, rounding: byQuantity((name) => functionals[name].rounding) };
}

function addChanges<Name extends Quantity>(
  fine: Flows<Name>,
  coarse: Flows<Name>,
  sources: number[],
  changes: Changes,
): void {
  const differences = fine.flows.map((flow, i) =>
    plusMultiple(flow, -1, transfer(coarse.flows[i], coarse.space, fine.space)),
  );
  for (const name in fine.functionals) {
    const { pair, factor } = fine.functionals[name];
    const shares = fine.matrix.energies(differences[pair[0]], differences[pair[1]]);
    for (let cell = 0; cell < shares.length; cell++) changes[name][sources[cell]] += factor * Math.abs(shares[cell]);
  }
}

function solveBoth(workspace: Workspace, problem: StripeProblem, degree: number): Level {
  const known: KnownBlocks = new Map();
  const cell = solveCellProblems(workspace, problem.bed, degree, known);
  return levelOf(problem, degree, cell, solveBoundaryLayer(workspace, problem, cell, known));
}

export function solveLevel(workspace: Workspace, problem: StripeProblem, degree: number): Level {
  return workspace.scope(() => solveBoth(workspace, problem, degree));
}

/** The same cell flows under another stripe. */
export function deepenLevel(workspace: Workspace, { problem, degree, cell }: Level, rows: number): Level {
  const deeper = { ...problem, stripe: problem.bed.stripe(rows) };
  return workspace.scope(() => levelOf(deeper, degree, cell, solveBoundaryLayer(workspace, deeper, cell, new Map())));
}

/** The level one degree up, and how it differs. */
export function raiseLevel(workspace: Workspace, coarse: Level): { level: Level; changes: Changes } {
  const { bed, stripe } = coarse.problem;
  return workspace.scope(() => {
    const level = solveBoth(workspace, coarse.problem, coarse.degree + 1);
    const changes = byQuantity(() => new Float64Array(bed.cells.length));
    addChanges(level.cell, coarse.cell, bed.unitCell.sources, changes);
    addChanges(level.stripe, coarse.stripe, stripe.sources, changes);
    return { level, changes };
  });
}
