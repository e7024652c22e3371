import { basisText } from './basis.js';
import { dimensionOf } from '../../input/case/domain.js';
import { hasWholeFluxes } from '../../input/case/sweep.js';
import { storedUnits, type CaseUnits } from './case-units.js';
import { defectRow, flowTables, labelCell, measuredCells, sweepFacts } from './flow.js';
import { measureText, NO_UNIT, placeText, titleText, type ShownUnit } from './units.js';
import { roundedText } from '../../io/text/digits.js';
import { PARAMETERS } from '../../macro/laws/laws.js';
import { screenText, type Table } from './layout.js';
import { amountCurves, concentrationCurves, type NamedCurve, type TransportResult } from '../../results/transport.js';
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

/** The terminal's facts are bare numbers, in the units of the result. */
const factText = (value: number, unit?: ShownUnit): string => measureText(value, unit ?? NO_UNIT, 6);

const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? '' : 's'}`;

const stepsText = (count: number, iteration: 'newton' | 'picard'): string =>
  counted(count, `${iteration === 'newton' ? 'Newton' : 'Picard'} step`);

function parameterFacts(coupling: Record<string, unknown>): string[] {
  return Object.entries(PARAMETERS).flatMap(([key, { symbol }]) =>
    symbol && coupling[key] !== undefined ? `${symbol} = ${JSON.stringify(coupling[key])}` : [],
  );
}

function bedFacts({ name, model, interface: coupling, cell }: BedUsed, units?: CaseUnits): string[] {
  const law = coupling && model !== 'brinkman' ? [coupling.law, ...parameterFacts(coupling)] : [];
  const sides = cell?.sides.length ? counted(cell.sides.length, 'side') : undefined;
  const ofCell = cell ? [`cell ${ORIGINS[cell.origin]}`, sides, `ℓ = ${factText(cell.scale, units?.length)}`] : [];
  // A bed with no name of its own is called "bed 1".
  return fact(
    `Bed ${labelCell(name)
      .trim()
      .replace(/^bed (?=\d+$)/, '')}`,
    model,
    ...law,
    ...ofCell,
  );
}

function modelFacts(
  { interface: coupling, cell, beds, nonlinear, rheology, input }: SolveResult,
  units?: CaseUnits,
): string[][] {
  const facts = beds?.map((bed) => bedFacts(bed, units)) ?? [];
  if (coupling && !beds) {
    const { law, height } = coupling;
    const upright = dimensionOf(input.case.domain) === 3 ? 'z' : 'y';
    const place = height === null ? null : `at ${upright} = ${factText(height, units?.length)}`;
    facts.push(fact('Interface', law, ...parameterFacts(coupling), place));
  }
  if (cell && !beds) facts.push(fact('Cell', ORIGINS[cell.origin], `ℓ = ${factText(cell.scale, units?.length)}`));
  if (nonlinear) {
    const forces = coupling?.balance && `${coupling.balance} balance of forces`;
    facts.push(fact('Inertia', stepsText(nonlinear.history.length, nonlinear.iteration), forces));
  }
  if (rheology) {
    const { model, history, cells } = rheology;
    facts.push(
      fact('Fluid', model, stepsText(history.length, 'newton'), cells && counted(cells.solves, 'cell problem')),
    );
  }
  return facts;
}

function methodFacts({ method, basis, time, iterations, adaptation }: SolveResult, units?: CaseUnits): string[][] {
  const facts: string[][] = [];
  if (basis) facts.push(fact('Basis', basis.origin === 'cache' ? ORIGINS.cache : basis.origin, basisText(basis)));
  if (time) {
    const steps = `${time.scheme} in steps of ${factText(time.end / time.steps, units?.time)}`;
    facts.push(fact('Time', `t = ${factText(time.reached, units?.time)}`, steps));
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

/** An amount of solute is a concentration times a volume, or in plain 2D times an area. */
export function amountUnit({ input, dimension }: SolveResult, { length, concentration }: CaseUnits): ShownUnit {
  if (length.symbol.includes('units')) return length;
  const power = hasWholeFluxes(input.case.domain, dimension) ? 3 : 2;
  return {
    symbol: `${concentration.symbol || 'c'} × ${length.symbol}${power === 3 ? '³' : '²'}`,
    size: concentration.size * length.size ** power,
  };
}

function soluteTable(result: SolveResult, solute: TransportResult, units?: CaseUnits): Table {
  const { times, massDefect, method } = solute;
  const last = times.length - 1;
  const rowsOf = (curves: NamedCurve[], unit = NO_UNIT): string[][] =>
    curves.map(([name, { value, error }]) => [
      labelCell(titleText({ name, unit })),
      ...measuredCells(value[last], error?.[last], unit),
    ]);
  const rows = [
    ...rowsOf(concentrationCurves(solute, units && ((at) => placeText(at, units.length))), units?.concentration),
    ...rowsOf(amountCurves(solute), units && amountUnit(result, units)),
  ];
  const steps = `${counted(method.steps, 'step')} of ${method.scheme}`;
  const heading = `Solute at t = ${factText(times[last], units?.time)}: ${method.coupling}, ${steps}`;
  return { rows: [[heading], ...rows, defectRow('relative mass defect', massDefect)] };
}

export function solveFailure({ converged, failure, adaptation }: SolveResult): string | null {
  if (converged) return null;
  if (failure) return 'these values are no solution';
  return adaptation?.converged === false
    ? 'the mesh misses its tolerance'
    : "the cell's coefficients miss their tolerance";
}

/** Without `units`, the tables show the numbers as they are stored. */
export function solveTables(result: SolveResult, units?: CaseUnits): Table[] {
  const facts = {
    rows: [...sweepFacts(result.input.case.domain), ...modelFacts(result, units), ...methodFacts(result, units)],
  };
  return [
    facts,
    ...flowTables(result, units ?? storedUnits(result.input.case)),
    ...(result.transport ? [soluteTable(result, result.transport, units)] : []),
  ];
}

export function solveTable(result: SolveResult): string {
  return screenText(solveFailure(result), solveTables(result));
}
