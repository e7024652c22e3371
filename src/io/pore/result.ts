import { heightOver, type FlowCase } from '../../geometry/case/case.js';
import { distance, type Point } from '../../geometry/plane/point.js';
import { total } from '../../linalg/vector.js';
import { flowErrors } from '../../pore/flow-errors.js';
import { bedPeriod, coveredInlets, risingFluxes } from '../../pore/line-fluxes.js';
import type { ResolvedFlow, ResolvedSolution } from '../../pore/resolved-flow.js';
import { thisProgram } from '../disk/result-file.js';
import type { Flux, PointValues, SolveResult } from '../solve/result.js';

/** The options of `interstice pore` that bear on its numbers. A result records those that were given. */
export interface PoreSettings {
  /** "lbm" by default. */
  method?: 'lbm' | 'fem';
  /** The relative error wanted of the velocity; by default 1e-3, and 1e-4 for elements. */
  tol?: number;
  /** Voxels across the domain's width. By default they are raised until the tolerance is met. */
  resolution?: number;
  /** The most sweeps on one lattice. */
  maxIterations?: number;
}

/** Values at a point, not averages. In a grain or a closed pore the region is "solid", and there is no pressure. */
export interface PorePointValues extends Omit<PointValues, 'region' | 'pressure'> {
  region: PointValues['region'] | 'solid';
  pressure: number | null;
}

/** The result of `interstice pore`, as `result.json` stores it. Each `error` includes the discretisation. */
export interface PoreResult extends Pick<SolveResult, 'fluxes' | 'massDefect' | 'warnings' | 'program'> {
  format: 'interstice/pore-result';
  version: 1;
  /** Whether the flow is steady, and its velocity meets the tolerance. */
  converged: boolean;
  probes: (PorePointValues & Pick<SolveResult['probes'][number], 'error'>)[];
  profiles: { name: string; points: PorePointValues[] }[];
  /** The mean errors over the fluid: against the mean speed, and against the pressure's mean departure from its mean. */
  error: { velocity: number; pressure: number };
  /** The line through which `fluxes.interface` is taken. Null with no bed. */
  interface: { height: number } | null;
  /** `unknowns` counts a lattice's populations. */
  method: { name: NonNullable<PoreSettings['method']>; stress: string; resolution: number | null; unknowns: number };
  /** Sweeps, over all the lattices. Null where the solver is direct. */
  iterations: number | null;
  input: SolveResult['input'] & { options: PoreSettings };
}

/** A solution with what its method says of itself. */
export interface PoreSolution extends ResolvedSolution {
  unknowns: number;
  resolution?: number;
  iterations?: number;
  /** By this factor the error of a single value may exceed what `errorShare` gives for the mean. */
  localMargin?: number;
}

function valuesAt(flow: ResolvedFlow, at: number[], height: number | undefined): PorePointValues {
  const values = flow.at([at[0], at[1]]);
  if (!values) return { at, region: 'solid', velocity: [0, 0], pressure: null };
  const region = height !== undefined && at[1] < height ? 'bed' : 'fluid';
  return { at, region, velocity: [...values.velocity], pressure: values.pressure };
}

/** Two solutions may agree at a point by chance, so no error is given as less than the mean one. */
function errorAt(
  { flow, coarser, errorShare, localMargin = 1 }: PoreSolution,
  point: Point,
  means: ReturnType<typeof flowErrors>,
): PoreResult['probes'][number]['error'] {
  const [fine, coarse] = [flow.at(point), coarser.at(point)];
  if (!fine || !coarse) return null;
  return {
    velocity: Math.max(
      localMargin * errorShare * distance(fine.velocity, coarse.velocity),
      means.velocity * Math.hypot(...fine.velocity),
    ),
    pressure: Math.max(
      localMargin * errorShare * Math.abs(fine.pressure - coarse.pressure),
      means.pressure * means.pressureScale,
    ),
  };
}

function fluxesOf(
  solution: PoreSolution,
  flowCase: FlowCase,
  height: number | undefined,
  relativeError: number,
): PoreResult['fluxes'] {
  const { flow, coarser, errorShare, localMargin = 1 } = solution;
  const flux = (value: number, coarse: number, size = Math.abs(value)): Flux => ({
    value: value + 0,
    error: Math.max(localMargin * errorShare * Math.abs(value - coarse), relativeError * size),
  });
  const boundary = flowCase.boundary.map(({ name }, k) => ({
    name,
    ...flux(flow.boundaryFluxes[k], coarser.boundaryFluxes[k]),
  }));
  const period = bedPeriod(flowCase);
  if (height === undefined || period === undefined || height >= flowCase.domain.bounds.high[1]) {
    return { boundary, interface: null, infiltration: null, sources: 0 };
  }
  const [fine, coarse] = [flow, coarser].map((each) => risingFluxes(each, flowCase, height, period));
  const sinking = (columns: number[]): number => total(columns.map((rising) => Math.max(0, -rising)));
  return {
    boundary,
    interface: flux(total(fine), total(coarse), total(fine.map(Math.abs))),
    infiltration: flux(sinking(fine), sinking(coarse)),
    sources: 0,
  };
}

export function poreResult(solution: PoreSolution, flowCase: FlowCase, input: PoreResult['input']): PoreResult {
  const { flow, converged, resolution = null, unknowns, iterations = null } = solution;
  const { bed, fluid } = flowCase;
  const offset = input.case.interface?.offset ?? 0;
  const height = bed ? heightOver(bed, offset) : undefined;
  const means = flowErrors(solution, flowCase);
  return {
    format: 'interstice/pore-result',
    version: 1,
    converged,
    probes: flowCase.probes.map((at) => ({
      ...valuesAt(flow, at, height),
      error: errorAt(solution, [at[0], at[1]], means),
    })),
    profiles: flowCase.profiles.map(({ name, points }) => ({
      name,
      points: points.map((at) => valuesAt(flow, at, height)),
    })),
    fluxes: fluxesOf(solution, flowCase, height, means.velocity),
    massDefect: Math.abs(total(flow.boundaryFluxes)),
    error: { velocity: means.velocity, pressure: means.pressure },
    interface: height === undefined ? null : { height },
    method: { name: input.options.method ?? 'lbm', stress: fluid.stress ?? 'gradient', resolution, unknowns },
    iterations,
    warnings: [...solution.warnings, ...coveredInlets(flow, flowCase)],
    input,
    program: thisProgram(),
  };
}
