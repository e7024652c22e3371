import { total } from '../linalg/vector.js';
import { bedAt, interfacesOf, porousBedAt } from '../pore/bed.js';
import { errorsAt } from '../pore/flow-errors.js';
import { uncountedBeds, boundaryFluxes, interfaceFluxes, coveredInlets } from '../pore/fluxes.js';
import type { PoreCase } from '../pore/pore-case.js';
import type { ResolvedFlow, ResolvedSolution } from '../pore/resolved-flow.js';
import { thisProgram } from '../io/disk/result-file.js';
import { flowErrorWarnings } from './large-errors.js';
import type { SolveResult, PorePointValues } from './solve.js';

/** The options of `interstice pore` that bear on its numbers. A result records those that were given. */
export interface PoreSettings {
  /** By default "lbm", or "fem" where a lattice would miss the tolerance. */
  method?: 'lbm' | 'fem';
  /** The relative error wanted of the velocity; by default 1e-3, 1e-2 in 3D, and 1e-4 if the method "fem" is asked for. */
  tol?: number;
  /**
   * Voxels across the domain's width. By default they are raised until `tol` is met. If given, the error is judged
   * only if `tol` is too.
   */
  resolution?: number;
  /** The most sweeps on one lattice. */
  maxIterations?: number;
}

/** The method that resolves the pores. */
export interface MethodChoice {
  /** Lattice Boltzmann, or finite elements. */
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
  /** The flow at the point itself, which is not averaged. */
  probes: (PorePointValues & Pick<SolveResult['probes'][number], 'error'>)[];
  /** The flow along each of the case's profiles, without errors. */
  profiles: { name: string; points: PorePointValues[] }[];
  /** The mean errors over the fluid: against the mean speed, and against the pressure's mean departure from its mean. */
  error: { velocity: number; pressure: number };
  /** The level through which `fluxes.interface` is taken. Null unless there is one bed, under the fluid. */
  interface: { height: number } | null;
  /**
   * The method that ran. On a lattice, `resolution` counts the voxels across the domain, and `unknowns` the
   * populations.
   */
  method: MethodChoice & {
    /** The form of the stress: `gradient` or `symmetric`. */
    stress: string;
    /** Null for elements. */
    resolution: number | null;
    /** The size of the last lattice or mesh. */
    unknowns: number;
  };
  /** Sweeps, over all the lattices. Null where the solver is direct. */
  iterations: number | null;
  input: SolveResult['input'] & { options: PoreSettings };
}

function valuesAt(flow: ResolvedFlow, at: number[], flowCase: PoreCase): PorePointValues {
  const values = flow.at(at);
  if (!values) return { at, region: 'solid', velocity: at.map(() => 0), pressure: null };
  const region = (bedAt(flowCase.beds, at, 'range') ?? porousBedAt(flowCase, at)) ? 'bed' : 'fluid';
  return { at, region, velocity: [...values.velocity], pressure: values.pressure };
}

function fluxesOf(solution: ResolvedSolution, flowCase: PoreCase): PoreResult['fluxes'] {
  const across = interfaceFluxes(solution, flowCase);
  return {
    boundary: boundaryFluxes(solution, flowCase).map((flux, k) => ({ name: flowCase.boundary[k].name, ...flux })),
    interface: across?.net ?? null,
    infiltration: across?.sinking ?? null,
    sources: 0,
  };
}

/** The interface of a case whose one bed meets the fluid at its top alone, or fills the domain. */
function levelInterface({ beds, porousBeds, dimension }: PoreCase): PoreResult['interface'] {
  const up = dimension - 1;
  if (beds.length !== 1 || porousBeds.length > 0 || beds[0].onMesh) return null;
  const isLevel = interfacesOf(beds[0]).every(({ axis, sign }) => axis === up && sign > 0);
  return isLevel ? { height: beds[0].range.high[up] } : null;
}

export function poreResult(
  solution: ResolvedSolution & { method: MethodChoice },
  flowCase: PoreCase,
  input: PoreResult['input'],
): PoreResult {
  const { flow, errors, converged, resolution = null, unknowns, iterations = null } = solution;
  const { fluid, sweep } = flowCase;
  const probes = flowCase.probes.map((at) => ({
    ...valuesAt(flow, at, flowCase),
    error: errorsAt(solution, at) ?? null,
  }));
  const fluxes = fluxesOf(solution, flowCase);
  const largeErrors = flowErrorWarnings({ probes, fluxes }, flowCase, (point) => flow.at(point)?.pressure);
  return {
    format: 'interstice/pore-result',
    version: 1,
    converged,
    probes,
    profiles: flowCase.profiles.map(({ name, points }) => ({
      name,
      points: points.map((at) => valuesAt(flow, at, flowCase)),
    })),
    fluxes,
    massDefect: (sweep?.depth ?? 1) * Math.abs(total(flow.boundaryFluxes)),
    error: { velocity: errors.velocity, pressure: errors.pressure },
    interface: levelInterface(flowCase),
    method: { ...solution.method, stress: fluid.stress ?? 'gradient', resolution, unknowns },
    iterations,
    warnings: [...solution.warnings, ...coveredInlets(flow, flowCase), ...uncountedBeds(flowCase), ...largeErrors],
    input,
    program: thisProgram(),
  };
}
