// Fills in a solve's result from the solution and its error estimate.
import { unreachable } from '../base/errors.js';
import type { ErrorEstimate } from '../macro/accuracy/estimate.js';
import { massDefectOf } from '../macro/accuracy/rounding.js';
import type { MacroSolution } from '../macro/solve.js';
import { headOf } from '../model/head.js';
import { thisProgram } from '../io/disk/result-file.js';
import { flowErrorWarnings } from './large-errors.js';
import type { PointValues, Snapshot, SolveResult } from './solve.js';
import { fluxesOf } from './solve-fluxes.js';
import { modelUsed } from './solve-model.js';

function valuesAt(solution: Pick<MacroSolution, 'at' | 'problem'>, at: number[]): PointValues {
  const { region, bed, ...values } = solution.at(at) ?? unreachable('a checked point lies outside the domain');
  const { hydraulics } = solution.problem.flowCase;
  const head = hydraulics && { head: headOf(hydraulics, values.pressure, at) };
  return { at, region, ...(bed !== undefined && { bed: solution.problem.beds[bed].name }), ...values, ...head };
}

export function snapshotOf(solution: Pick<MacroSolution, 'problem' | 'balance' | 'at' | 'time'>): Snapshot {
  const probes = solution.problem.flowCase.probes.map((point) => valuesAt(solution, point));
  return { time: solution.time ?? 0, probes, fluxes: fluxesOf(solution) };
}

function physicsOf(
  { problem, nonlinear, time: reached = 0 }: MacroSolution,
  series: Snapshot[] = [],
): Pick<SolveResult, 'nonlinear' | 'time'> {
  const { time } = problem.flowCase;
  return {
    ...(nonlinear && { nonlinear }),
    ...(time && { time: { end: time.end, reached, steps: time.steps, scheme: time.scheme, series } }),
  };
}

export function solveResult(
  solution: MacroSolution,
  estimate: ErrorEstimate | undefined,
  context: Pick<SolveResult, 'converged' | 'warnings' | 'input' | 'rheology' | 'basis'> & {
    cellOrigins?: (string | undefined)[];
    series?: Snapshot[];
  },
): SolveResult {
  const { flowCase } = solution.problem;
  const { converged, warnings, input, cellOrigins, series, rheology, basis } = context;
  const probes = flowCase.probes.map((point) => {
    const values = valuesAt(solution, point);
    const error = estimate?.at(point, values.region) ?? null;
    const { hydraulics } = flowCase;
    return {
      ...values,
      error: error && hydraulics ? { ...error, head: error.pressure / hydraulics.specificWeight } : error,
    };
  });
  const fluxes = fluxesOf(solution, estimate);
  return {
    format: 'interstice/solve-result',
    version: 1,
    dimension: flowCase.dimension,
    converged,
    ...(solution.failure && { failure: solution.failure }),
    probes,
    profiles: flowCase.profiles.map(({ name, points }) => ({
      name,
      points: points.map((point) => valuesAt(solution, point)),
    })),
    fluxes,
    massDefect: massDefectOf(solution.balance),
    ...(solution.history && { iterations: solution.history.length, history: solution.history }),
    ...(solution.adaptation && { adaptation: solution.adaptation }),
    ...physicsOf(solution, series),
    ...(rheology && { rheology }),
    ...(basis && { basis }),
    ...modelUsed(solution, cellOrigins),
    warnings: [
      ...warnings,
      ...flowErrorWarnings({ probes, fluxes }, flowCase, (point) => solution.at(point)?.pressure),
    ],
    input,
    program: thisProgram(),
  };
}
