import { ComputationError, InputError } from '../../../base/errors.js';
import { option } from '../../../base/option-names.js';
import { withLatticeWorkspace } from '../../../kernels/lattice.js';
import { defaultTolerance, elementsObstacle, type PoreCase } from '../../pore-case.js';
import type { ResolvedSolution } from '../../resolved-flow.js';
import { InertiaError, STABLE_REYNOLDS } from '../solver.js';
import { Refinement, type RefinementOptions, type LatticeSolution, type EstimatedFlow } from './refinement.js';
import { LatticeCase } from './problem.js';
import { finestPossible, misfit, orderAt } from './resolution.js';
import { shortfallText } from '../../flow-errors.js';
import { UnstableOutletError } from '../../resolved-flow.js';

const NOTABLE_IMBALANCE = 1e-3;

function unsteadyText({ flow }: LatticeCase, levels: LatticeSolution[], maxSweeps = Infinity): string {
  const remaining = Math.min(1, Math.max(...levels.map(({ solverError }) => solverError))).toExponential(0);
  let cause = flow.fluid.inertia ? 'With this inertia there may be no steady flow.' : 'More sweeps gain nothing.';
  if (levels.some(({ sweeps }) => sweeps >= maxSweeps)) cause = `Raise ${option('maxIterations')}.`;
  return `The flow did not become steady: a relative error of about ${remaining} remains. ${cause}`;
}

/** Why a flow has not converged, with a hint. Undefined if it has. With no `tolerance` its error is not judged. */
function failureOf(
  problem: LatticeCase,
  { levels, errors, isSteady }: EstimatedFlow,
  { tolerance = Infinity, maxSweeps }: { tolerance?: number; maxSweeps?: number },
): string | undefined {
  if (!isSteady) return unsteadyText(problem, levels, maxSweeps);
  const [{ resolution }] = levels;
  const most = finestPossible(problem);
  const orElse = (hint: string): string =>
    elementsObstacle(problem.flow) ? `The remedy is to ${hint}.` : `Take ${option('method', 'fem')}, or ${hint}.`;

  const blindSpot = problem.blindSpotAt(resolution);
  if (blindSpot) {
    const hint = problem.blindSpotAt(most) ? 'give the bed fewer cells' : `raise ${option('resolution')}`;
    return `On this lattice ${blindSpot}. The errors given do not cover that. ${orElse(hint)}`;
  }
  if (errors.velocity <= tolerance) return undefined;
  const excess = errors.velocity / tolerance;
  const needed = Number((resolution * excess ** (1 / orderAt(problem, resolution))).toPrecision(2));
  const outlook =
    needed <= most
      ? orElse(`raise ${option('resolution')} to about ${Math.max(needed, resolution + 1)}`)
      : `That would take some ${needed} voxels across, and ${most} fit in memory. ${orElse(`raise ${option('tol')}`)}`;
  return `${shortfallText(errors.velocity, tolerance)} ${outlook}`;
}

/** What was changed of the case, so that the lattice could take it. */
function changesOn(problem: LatticeCase, { resolution, imbalance }: LatticeSolution): string[] {
  const changes: string[] = [];
  const moved = misfit(problem, resolution);
  if (moved > 0)
    changes.push(
      `The boundary does not fit the lattice, and a part of it was moved by ${moved.toPrecision(2)} of a voxel.`,
    );
  if (imbalance > NOTABLE_IMBALANCE) {
    const percent = (100 * imbalance).toPrecision(2);
    changes.push(`The given inflow and outflow were each changed by ${percent}%, so that they balance.`);
  }
  return changes;
}

export interface LatticeOptions extends Partial<Omit<RefinementOptions, 'isToleranceGiven'>> {
  /** Voxels across the domain's width. By default they are raised until the velocity meets the tolerance. */
  resolution?: number;
  threads?: number;
}

function solveFinest(flow: PoreCase, refinement: Refinement, resolution?: number): EstimatedFlow {
  try {
    return resolution === undefined ? refinement.refine() : refinement.solveAt(resolution);
  } catch (error) {
    if (!(error instanceof InertiaError)) throw error;
    if (error.isFromOutlet) {
      throw new UnstableOutletError(
        `${flow.name}: ${error.message} Inertia is the cause: a lattice is stable only up to a Reynolds number of about 10 ` +
          `in an outlet with a pressure or a traction. Slow the flow${elementsObstacle(flow) ? '' : `, or take ${option('method', 'fem')}`}.`,
      );
    }
    throw new ComputationError(
      `${flow.name}: ${error.message} Inertia is the cause: one voxel has a Reynolds number of ` +
        `${Number(error.reynolds.toPrecision(2))}, and a lattice is stable up to about ${STABLE_REYNOLDS}. ` +
        `Slow the flow, or raise ${option('resolution')}; the error estimate needs a stable lattice at half of it.`,
    );
  }
}

/** The flow through the pores of a case, by lattice Boltzmann. */
export async function solveOnLattice(flow: PoreCase, options: LatticeOptions = {}): Promise<ResolvedSolution> {
  const { resolution, maxSweeps, tolerance = defaultTolerance(flow) } = options;
  const isToleranceGiven = options.tolerance !== undefined;
  const problem = new LatticeCase(flow);
  const most = finestPossible(problem);
  if (resolution !== undefined && resolution > most) {
    throw new InputError(
      `${flow.name}: ${option('resolution')}: ${resolution} voxels across do not fit in memory. Give at most ${most}.`,
    );
  }
  return withLatticeWorkspace(options.threads, (workspace) => {
    const refinement = new Refinement(workspace, problem, { ...options, tolerance, isToleranceGiven });
    const estimated = solveFinest(flow, refinement, resolution);
    const [fine] = estimated.levels;
    const judged = resolution === undefined ? tolerance : options.tolerance;
    const failure = failureOf(problem, estimated, { tolerance: judged, maxSweeps });
    return {
      ...estimated.approximation,
      errors: estimated.errors,
      unknowns: fine.unknowns,
      resolution: fine.resolution,
      iterations: refinement.sweeps,
      converged: !failure,
      warnings: [...(failure ? [failure] : []), ...changesOn(problem, fine)],
    };
  });
}
