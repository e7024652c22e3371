import { basisText } from './basis.js';
import { dimensionOf } from '../../input/case/domain.js';
import { defectRow, flowTables, labelCell } from './flow.js';
import { errorCell, roundedText, valueCell } from '../../io/text/digits.js';
import { PARAMETERS } from '../../macro/laws/laws.js';
import { screenText, type Table } from './layout.js';
import { amountCurves, concentrationCurves, type TransportResult } from '../../results/transport.js';
import type { BedUsed, SolveResult } from '../../results/solve.js';

const ORIGINS: Record<string, string> = {
  computed: 'computed',
  cache: 'from the cache',
  stored: 'from its stored result',
};

/** A heading, and those of the parts that are given. */
function fact(heading: string, ...parts: (string | number | null | undefined)[]): string[] {
  return [heading, parts.filter(Boolean).join(', ')];
}

const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? '' : 's'}`;

function parameterFacts(coupling: Record<string, unknown>): string[] {
  return Object.entries(PARAMETERS).flatMap(([key, { symbol }]) =>
    symbol && coupling[key] !== undefined ? `${symbol} = ${JSON.stringify(coupling[key])}` : [],
  );
}

function bedFacts({ name, model, interface: coupling, cell }: BedUsed): string[] {
  const law = coupling && model !== 'brinkman' ? [coupling.law, ...parameterFacts(coupling)] : [];
  const sides = cell?.sides.length ? counted(cell.sides.length, 'side') : undefined;
  const ofCell = cell ? [`cell ${ORIGINS[cell.origin]}`, sides, `ℓ = ${roundedText(cell.scale)}`] : [];
  return fact(`Bed ${labelCell(name).trim()}`, model, ...law, ...ofCell);
}

function modelFacts({ interface: coupling, cell, beds, nonlinear, rheology, input }: SolveResult): string[][] {
  const facts = beds?.map(bedFacts) ?? [];
  if (coupling && !beds) {
    const { law, height } = coupling;
    const upright = dimensionOf(input.case.domain) === 3 ? 'z' : 'y';
    const place = height === null ? null : `at ${upright} = ${roundedText(height)}`;
    facts.push(fact('Interface', law, ...parameterFacts(coupling), place));
  }
  if (cell && !beds) facts.push(fact('Cell', ORIGINS[cell.origin], `ℓ = ${roundedText(cell.scale)}`));
  if (nonlinear) {
    const forces = coupling?.balance && `${coupling.balance} balance of forces`;
    facts.push(fact('Inertia', `${counted(nonlinear.history.length, 'step')} of ${nonlinear.iteration}`, forces));
  }
  if (rheology) {
    const { model, history, cells } = rheology;
    const steps = `${counted(history.length, 'step')} of newton`;
    facts.push(fact('Fluid', model, steps, cells && counted(cells.solves, 'cell problem')));
  }
  return facts;
}

function methodFacts({ method, basis, time, iterations, adaptation }: SolveResult): string[][] {
  const facts: string[][] = [];
  if (basis) facts.push(fact('Basis', basis.origin === 'cache' ? ORIGINS.cache : basis.origin, basisText(basis)));
  if (time) {
    const steps = `${time.scheme} in steps of ${roundedText(time.end / time.steps)}`;
    facts.push(fact('Time', `t = ${roundedText(time.reached)}`, steps));
  }
  if (iterations !== undefined) facts.push(fact('Solver', method.solver, counted(iterations, 'iteration')));
  const meshes = adaptation?.history ?? [];
  for (const { estimate } of meshes.slice(-1)) {
    facts.push(
      fact(
        'Adapted',
        `mesh ${meshes.length}`,
        `relative ${method.tol ? 'error' : 'estimator'} ${roundedText(estimate, 2)}`,
      ),
    );
  }
  const { scheme, stress, degree, resolution, unknowns } = method;
  const discretisation = [
    degree && `degree ${degree}`,
    resolution && `resolution ${resolution}`,
    `${unknowns} unknowns`,
  ];
  return [...facts, fact('Scheme', scheme, `${stress} stress`, ...discretisation)];
}

function soluteTable(solute: TransportResult): Table {
  const { times, massDefect, method } = solute;
  const last = times.length - 1;
  const rows = [...concentrationCurves(solute), ...amountCurves(solute)].map(([label, { value, error }]) => [
    labelCell(label),
    valueCell(value[last], error?.[last]),
    errorCell(error?.[last]),
  ]);
  const steps = `${counted(method.steps, 'step')} of ${method.scheme}`;
  const heading = `Solute at t = ${roundedText(times[last])}: ${method.coupling}, ${steps}`;
  return { rows: [[heading], ...rows, defectRow('relative mass defect', massDefect)] };
}

export function solveFailure({ converged, failure, adaptation }: SolveResult): string | null {
  if (converged) return null;
  if (failure) return 'these values are no solution';
  return adaptation?.converged === false
    ? 'the mesh misses its tolerance'
    : "the cell's coefficients miss their tolerance";
}

export function solveTables(result: SolveResult): Table[] {
  const facts = { rows: [...modelFacts(result), ...methodFacts(result)] };
  return [facts, ...flowTables(result), ...(result.transport ? [soluteTable(result.transport)] : [])];
}

export function solveTable(result: SolveResult): string {
  return screenText(solveFailure(result), solveTables(result));
}
