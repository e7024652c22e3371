import type { IterationSettings } from '../../fem/inertial-iteration.js';
import type { FlowCase } from '../../model/case.js';
import type { CellSetup, KnownFlows } from '../../offline/rheology/batch.js';
import { caseError } from '../case-error.js';

export interface RheologyMethod {
  nonlinear?: IterationSettings;
  /** The degree of the velocity in each cell problem. */
  cellDegree?: number;
  /** The solved cell problems, which the solves of one case share, and the threads that solve more. */
  cellFlows?: KnownFlows;
}

const CELL_DEGREE = 3;

/** The default resolution, as a fraction of a Newtonian fluid's. In a bed, each point of each element takes cell problems. */
export function resolutionFraction({ fluid, beds }: FlowCase): number {
  if (!fluid.rheology) return 1;
  return beds.length > 0 ? 1 / 12 : 1 / 3;
}

/** The cell problem of a non-Newtonian fluid. Undefined for a Newtonian one, and where there is no bed. */
export function cellSetupOf(flowCase: FlowCase, { cellDegree = CELL_DEGREE }: RheologyMethod): CellSetup | undefined {
  const { viscosity, rheology } = flowCase.fluid;
  const bed = flowCase.beds.at(0);
  if (!rheology || !bed) return undefined;
  if (bed.kind === 'cell' && bed.grains?.kind === 'shapes')
    return { cell: bed.grains.cell, fluid: { viscosity, rheology }, degree: cellDegree };
  const hint = `Give ${bed.key}.cell as a cell file of 2D shapes`;
  throw caseError(flowCase, bed.key, `a non-Newtonian fluid needs the grains. ${hint}`);
}

/**
 * The relative error that a further solve shares, and so does not show: what a loose nonlinear tolerance leaves, and what
 * comes of a `dataError` in the bed's flux. For a fluid of index n, the pressure goes as the flux to the power n.
 */
export function sharedError({ fluid: { rheology } }: FlowCase, method: RheologyMethod, dataError: number): number {
  const index = rheology && 'index' in rheology ? rheology.index : 1;
  return Math.max(1, index) * dataError + (method.nonlinear?.tolerance ?? 0);
}
