// A pressure that is constant in each cell, or of a lower degree than a curved cell, cannot hold up still water: the
// weight would stir a flow of the size ρgh²/μ. So the pressure is solved for less its hydrostatic part, which is added
// again afterwards. Still water is then exact on any mesh.
import { integrate } from '../../fem/assemble.js';
import { overCells } from '../../fem/domains.js';
import type { Workspace } from '../../kernels/dense.js';
import { dot, total } from '../../linalg/vector.js';
import { isCurved } from '../../mesh/mesh.js';
import { uniform, type BoundaryPiece, type Field, type FlowCase, type Loads } from '../../model/case.js';
import { isOpen } from '../../model/conditions.js';
import type { ScalarCondition } from '../laws/law.js';
import type { Problem } from '../problem.js';
import type { DiscreteFlow, FlowValues } from '../schemes/scheme.js';

export interface WithoutHydrostatic {
  problem: Problem;
  /** Turns a flow of that problem into one of the whole pressure. */
  restore<Flow extends DiscreteFlow>(flow: Flow): Flow;
}

/** The force that the hydrostatic pressure balances: the weight, and on a curved mesh any uniform force on the fluid. */
function balancedForce({ flowCase, coarseMesh }: Problem): number[] {
  const { loads, domain } = flowCase;
  const isOnCurves = coarseMesh.mesh.cells.some(isCurved);
  // Along a period no pressure can balance a force.
  return domain.periodic.map((repeats, axis) =>
    repeats ? 0 : ((isOnCurves ? loads.force?.[axis].constant : undefined) ?? loads.weight?.[axis] ?? 0),
  );
}

/** f·x, with a mean of zero over the fluid, or over the beds if there is none. */
function stillPressure(workspace: Workspace, { coarseMesh: { mesh, cells } }: Problem, force: number[]): Field {
  const region = overCells(mesh, cells.fluid.length > 0 ? cells.fluid : cells.bed);
  const moment = total(integrate(workspace, region, ({ x }) => dot(force, x)));
  const mean = moment / total(integrate(workspace, region, 1));
  return (x) => dot(force, x) - mean;
}

function reducedCase(flowCase: FlowCase, balanced: number[], still: Field): FlowCase {
  const lowered =
    (pressure?: Field): Field =>
    (x, time) =>
      (pressure?.(x, time) ?? 0) - still(x);
  const lightened = ({ force, source }: Loads): Loads => ({
    source,
    force: balanced.map((part, axis): Field => {
      const own = force?.[axis] ?? uniform(0);
      return own.constant === undefined ? (x, time) => own(x, time) - part : uniform(own.constant - part);
    }),
  });
  const loweredPiece = ({ condition, matrixPressure, ...piece }: BoundaryPiece): BoundaryPiece => ({
    ...piece,
    condition: isOpen(condition) ? { ...condition, pressure: lowered(condition.pressure) } : condition,
    matrixPressure: matrixPressure && lowered(matrixPressure),
  });
  const { time } = flowCase;
  return {
    ...flowCase,
    loads: lightened(flowCase.loads),
    beds: flowCase.beds.map((bed) => ({ ...bed, loads: lightened(bed.loads) })),
    boundary: flowCase.boundary.map(loweredPiece),
    time: time && {
      ...time,
      initial: {
        ...time.initial,
        pressure: lowered(time.initial.pressure),
        matrixPressure: lowered(time.initial.matrixPressure),
      },
    },
  };
}

/** The balance of normal forces, in pressures that are lower by `level`. */
function shifted(condition: ScalarCondition, level: number): ScalarCondition {
  const { constant = 0, bedPressure = 0, fluidPressure = 0, normalStress = 0 } = condition;
  return { ...condition, constant: constant + level * (bedPressure + fluidPressure - normalStress) };
}

function raised(values: FlowValues, level: number): FlowValues {
  const { pressure, matrix } = values;
  return { ...values, pressure: pressure + level, ...(matrix && { matrix: raised(matrix, level) }) };
}

function restored<Flow extends DiscreteFlow>(flow: Flow, still: Field): Flow {
  const at: DiscreteFlow['at'] = (point, region) => {
    const values = flow.at(point, region);
    return values && raised(values, still(point));
  };
  const fields: DiscreteFlow['fields'] = () => {
    const sampled = flow.fields();
    const raise = (pressure: number, point: number): number => pressure + still(sampled.points.subarray(3 * point));
    const data = sampled.data.map((one) =>
      one.name === 'pressure' || one.name === 'matrixPressure' ? { ...one, values: one.values.map(raise) } : one,
    );
    return { ...sampled, data };
  };
  const own = flow.atLocation;
  const atLocation: typeof own =
    own && ((location, region, point) => raised(own(location, region, point), still(point)));
  return { ...flow, at, atLocation, fields };
}

export function withoutHydrostatic(workspace: Workspace, problem: Problem): WithoutHydrostatic {
  const force = balancedForce(problem);
  if (!force.some(Boolean)) return { problem, restore: (flow) => flow };
  const still = stillPressure(workspace, problem, force);
  return {
    problem: problem.withData(reducedCase(problem.flowCase, force, still), (_, point, normal, bed) => {
      const conditions = problem.conditionsAt(point, normal, bed);
      return { ...conditions, normal: shifted(conditions.normal, still(point)) };
    }),
    restore: (flow) => restored(flow, still),
  };
}
