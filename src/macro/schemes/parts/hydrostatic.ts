// A pressure that is constant in each cell cannot hold up still water: the weight would stir a flow of the size ρgh²/μ.
// So such a scheme solves for the pressure less its hydrostatic part, which is added again afterwards.
import { overCells } from '../../../fem/domains.js';
import { integrate } from '../../../fem/assemble.js';
import { uniform, type Condition, type Field, type Loads } from '../../../model/case.js';
import { isOpen } from '../../../model/conditions.js';
import type { Workspace } from '../../../kernels/dense.js';
import { total } from '../../../linalg/vector.js';
import type { ScalarCondition } from '../../laws/law.js';
import type { Problem } from '../../problem.js';
import type { DiscreteFlow, Scheme } from '../scheme.js';

/** ρg·x, with a mean of zero over the fluid, or over a bed that is alone. */
function stillPressure(workspace: Workspace, { coarseMesh: { mesh, cells } }: Problem, weight: number[]): Field {
  const raw: Field = (x) => weight[0] * x[0] + weight[1] * x[1];
  const region = overCells(mesh, cells.fluid.length > 0 ? cells.fluid : cells.bed);
  const mean = total(integrate(workspace, region, ({ x }) => raw(x))) / total(integrate(workspace, region, 1));
  return (x) => raw(x) - mean;
}

function reduced(problem: Problem, weight: number[], still: Field): Problem {
  const { flowCase } = problem;
  const lightened = ({ force = [uniform(0), uniform(0)], source }: Loads): Loads => ({
    source,
    force: force.map((part, axis) =>
      part.constant === undefined ? (x) => part(x) - weight[axis] : uniform(part.constant - weight[axis]),
    ),
  });
  const lowered = (condition: Condition): Condition =>
    isOpen(condition) ? { ...condition, pressure: (x) => (condition.pressure?.(x) ?? 0) - still(x) } : condition;
  function shifted(relation: ScalarCondition, level: number): ScalarCondition {
    const { constant = 0, bedPressure = 0, fluidPressure = 0, normalStress = 0 } = relation;
    return { ...relation, constant: constant + level * (bedPressure + fluidPressure - normalStress) };
  }
  const beds = flowCase.beds.map((bed) => ({ ...bed, loads: lightened(bed.loads) }));
  const boundary = flowCase.boundary.map((piece) => ({ ...piece, condition: lowered(piece.condition) }));
  return problem.withData({ ...flowCase, loads: lightened(flowCase.loads), beds, boundary }, (_, point, normal) => {
    const conditions = problem.conditionsAt(point, normal);
    return { ...conditions, normal: shifted(conditions.normal, still(point)) };
  });
}

function restored(flow: DiscreteFlow, still: Field): DiscreteFlow {
  return {
    ...flow,
    at(point, region) {
      const values = flow.at(point, region);
      return values && { ...values, pressure: values.pressure + still(point) };
    },
    fields() {
      const { points, data, ...cells } = flow.fields();
      const raise = (pressure: number, point: number): number => pressure + still(points.subarray(3 * point));
      const raised = data.map((one) => (one.name === 'pressure' ? { ...one, values: one.values.map(raise) } : one));
      return { ...cells, points, data: raised };
    },
  };
}

export function aboveHydrostatic(discretise: Scheme['discretise']): Scheme['discretise'] {
  return (workspace, problem, settings) => {
    const { loads, domain } = problem.flowCase;
    // Along a period no pressure can balance the weight.
    const weight = (loads.weight ?? []).map((part, axis) => (domain.periodic[axis] ? 0 : part));
    if (!weight.some(Boolean)) return discretise(workspace, problem, settings);
    const still = stillPressure(workspace, problem, weight);
    const own = discretise(workspace, reduced(problem, weight, still), settings);
    return { ...own, flowOf: (values, solved) => restored(own.flowOf(values, solved), still) };
  };
}
