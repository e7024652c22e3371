import { heightOver } from '../model/case.js';
import { total } from '../linalg/vector.js';
import { errorsAt } from '../pore/flow-errors.js';
import { boundaryFluxes, interfaceFluxes, coveredInlets } from '../pore/fluxes.js';
import type { PoreCase } from '../pore/pore-case.js';
import type { ResolvedFlow, ResolvedSolution } from '../pore/resolved-flow.js';
import { thisProgram } from '../io/disk/result-file.js';
import { flowErrorWarnings } from './large-errors.js';
import type { SolveResult, PorePointValues } from './solve.js';

/** The options of `interstice pore` that bear on its numbers. A result records those that were given. */
export interface PoreSettings {
  /** By default "lbm", or "fem" where a lattice would miss the tolerance. */
  method?: 'lbm' | 'fem';
  /** The relative error wanted of the velocity; by default 1e-3, and 1e-4 if the method "fem" is asked for. */
  tol?: number;
  /** Voxels across the domain's width. By default they are raised until the tolerance is met. */
  resolution?: number;
  /** The most sweeps on one lattice. */
  maxIterations?: number;
}

/** The method that resolves the pores. */
export interface MethodChoice {
  name: NonNullable<PoreSettings['method']>;
  /** Why elements were taken, where no method was asked for. */
  reason?: string;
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
  method: MethodChoice & { stress: string; resolution: number | null; unknowns: number };
  /** Sweeps, over all the lattices. Null where the solver is direct. */
  iterations: number | null;
  input: SolveResult['input'] & { options: PoreSettings };
}

function valuesAt(flow: ResolvedFlow, at: number[], height: number | undefined): PorePointValues {
  const values = flow.at([at[0], at[1]]);
  if (!values) return { at, region: 'solid', velocity: [0, 0], pressure: null };
  const region = height !== undefined && at[1] < height ? 'bed' : 'fluid';
  return { at, region, velocity: [...values.velocity], pressure: values.pressure };
}

function fluxesOf(solution: ResolvedSolution, flowCase: PoreCase, height: number | undefined): PoreResult['fluxes'] {
  const across = height === undefined ? undefined : interfaceFluxes(solution, flowCase, height);
  return {
    boundary: boundaryFluxes(solution).map((flux, k) => ({ name: flowCase.boundary[k].name, ...flux })),
    interface: across?.net ?? null,
    infiltration: across?.sinking ?? null,
    sources: 0,
  };
}

export function poreResult(
  solution: ResolvedSolution & { method: MethodChoice },
  flowCase: PoreCase,
  input: PoreResult['input'],
): PoreResult {
  const { flow, errors, converged, resolution = null, unknowns, iterations = null } = solution;
  const { bed, fluid } = flowCase;
  const offset = input.case.interface?.offset ?? 0;
  const height = bed ? heightOver(bed, offset) : undefined;
  const probes = flowCase.probes.map((at) => ({
    ...valuesAt(flow, at, height),
    error: errorsAt(solution, [at[0], at[1]]) ?? null,
  }));
  const fluxes = fluxesOf(solution, flowCase, height);
  const largeErrors = flowErrorWarnings({ probes, fluxes }, flowCase, ([x, y]) => flow.at([x, y])?.pressure);
  return {
    format: 'interstice/pore-result',
    version: 1,
    converged,
    probes,
    profiles: flowCase.profiles.map(({ name, points }) => ({
      name,
      points: points.map((at) => valuesAt(flow, at, height)),
    })),
    fluxes,
    massDefect: Math.abs(total(flow.boundaryFluxes)),
    error: { velocity: errors.velocity, pressure: errors.pressure },
    interface: height === undefined ? null : { height },
    method: { ...solution.method, stress: fluid.stress ?? 'gradient', resolution, unknowns },
    iterations,
    warnings: [...solution.warnings, ...coveredInlets(flow, flowCase), ...largeErrors],
    input,
    program: thisProgram(),
  };
}
