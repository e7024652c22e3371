import { option } from '../../../base/option-names.js';
import { elementsObstacle } from '../../elements/limits.js';
import { shortfallText } from '../../flow-errors.js';
import type { Level } from './level.js';
import type { LatticeCase } from './problem.js';
import type { Trial } from './refinement.js';
import { finestPossible, misfit, orderAt } from './resolution.js';

const NOTABLE_IMBALANCE = 1e-3;

function unsteadyText({ flow }: LatticeCase, levels: Level[], maxSweeps = Infinity): string {
  const remaining = Math.min(1, Math.max(...levels.map(({ solverError }) => solverError))).toExponential(0);
  let cause = flow.fluid.inertia ? 'With this inertia there may be no steady flow.' : 'More sweeps gain nothing.';
  if (levels.some(({ sweeps }) => sweeps >= maxSweeps)) cause = `Raise ${option('maxIterations')}.`;
  return `The flow did not become steady: a relative error of about ${remaining} remains. ${cause}`;
}

/** Why a trial has not converged, with a hint. Undefined if it has. With no `tolerance` its error is not judged. */
export function failureOf(
  problem: LatticeCase,
  { levels, errors, isSteady }: Trial,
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
export function changesOn(problem: LatticeCase, { resolution, imbalance }: Level): string[] {
  const changes: string[] = [];
  const moved = (misfit(problem, resolution) * problem.width) / resolution;
  if (moved > 0)
    changes.push(`The boundary does not fit the lattice, and a part of it was moved by ${moved.toPrecision(2)}.`);
  if (imbalance > NOTABLE_IMBALANCE) {
    const percent = (100 * imbalance).toPrecision(2);
    changes.push(`The given inflow and outflow were each changed by ${percent}%, so that they balance.`);
  }
  return changes;
}
