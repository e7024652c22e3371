import { transfer } from '../../fem/space.js';
import type { Workspace } from '../../kernels/dense.js';
import { solveBoundaryLayer, type StripeFlows, type StripeProblem } from './boundary-layer.js';
import { RowStokes, type Flows, type Functional } from './stokes.js';
import { solveCellProblems, type CellFlows } from './permeability.js';
import { type Quantity, QUANTITIES } from './quantities.js';
import { recordOf } from '../../base/records.js';

/** The cell problems and the boundary-layer problems, solved on one mesh at one degree. */
export interface PlaneLevel {
  problem: StripeProblem;
  degree: number;
  cell: CellFlows;
  stripe: StripeFlows;
  values: Record<Quantity, number>;
  rounding: Record<Quantity, number>;
}

/** For each cell of the bed's mesh, its contribution to the change of each quantity since the degree below. */
type Changes = Record<Quantity, Float64Array>;

export interface Raised {
  level: PlaneLevel;
  coarse: PlaneLevel;
  changes: Changes;
}

/** Solves the boundary-layer problems, given the solutions of the cell problems. */
export function levelAbove(stokes: RowStokes, problem: StripeProblem, cell: CellFlows): PlaneLevel {
  const stripe = solveBoundaryLayer(stokes, problem, cell);
  const functionals = { ...cell.functionals, ...stripe.functionals };
  const values = recordOf(QUANTITIES, (name) => functionals[name].value);
  return {
    problem,
    degree: stokes.degree,
    cell,
    stripe,
    values,
    rounding: recordOf(QUANTITIES, (name) => functionals[name].rounding),
  };
}

function addChanges<Name extends Quantity>(
  fine: Flows<Name>,
  coarse: Flows<Name>,
  sources: number[],
  changes: Changes,
): void {
  const { matrix, space } = fine;
  const { workspace } = matrix;
  const differences = fine.flows.map((flow, i) => {
    const difference = workspace.zeros(Float64Array, space.size);
    transfer(coarse.flows[i], coarse.space, difference, space);
    const { addMultiple } = workspace.kernels;
    workspace.scope(() =>
      addMultiple(difference.byteOffset, -1, workspace.copy(Float64Array, flow).byteOffset, space.size),
    );
    return difference;
  });
  const functionals = Object.entries(fine.functionals) as [Name, Functional][];
  const [tests, trials] = [0, 1].map((role) => functionals.map(([, { pair }]) => differences[pair[role]]));
  matrix.energies(tests, trials).forEach((contributions, k) => {
    const [name, { factor }] = functionals[k];
    for (let cell = 0; cell < contributions.length; cell++)
      changes[name][sources[cell]] += factor * Math.abs(contributions[cell]);
  });
}

function solveBoth(workspace: Workspace, problem: StripeProblem, degree: number): PlaneLevel {
  const stokes = new RowStokes(workspace, problem.bed.openRow, degree);
  return levelAbove(stokes, problem, solveCellProblems(stokes, problem.bed));
}

export function solveLevel(workspace: Workspace, problem: StripeProblem, degree: number): PlaneLevel {
  return workspace.scope(() => solveBoth(workspace, problem, degree));
}

/** Solves again at the next higher degree, and measures the change. */
export function raiseLevel(workspace: Workspace, coarse: PlaneLevel): Raised {
  const { bed, stripe } = coarse.problem;
  return workspace.scope(() => {
    const level = solveBoth(workspace, coarse.problem, coarse.degree + 1);
    const changes = recordOf(QUANTITIES, () => new Float64Array(bed.cells.length));
    addChanges(level.cell, coarse.cell, stripe.sources, changes);
    addChanges(level.stripe, coarse.stripe, stripe.sources, changes);
    return { level, coarse, changes };
  });
}
