import { overFacets } from '../../../fem/domains.js';
import { load, type Load } from '../../../fem/forms.js';
import { value } from '../../../fem/operators.js';
import { tractionLoads } from '../../../fem/stokes.js';
import { constrainTraces } from '../../../fem/traces.js';
import { isOpen } from '../../../model/conditions.js';
import { Constraints } from '../../../linalg/constraints.js';
import { fluidTraces, givenOutflow, matrixTraces, piecesIn, pressureTraces } from '../parts/boundary.js';
import type { Setting } from './setting.js';

/** The velocity in the fluid and the pressure in the bed, where they are given. */
export function velocityAndHeadConstraints(setting: Setting): Constraints {
  const { space, velocity, head, matrixHead } = setting;
  const constraints = new Constraints(space.size);
  constrainTraces(constraints, velocity, fluidTraces(setting));
  constrainTraces(constraints, head, pressureTraces(setting));
  if (matrixHead) constrainTraces(constraints, matrixHead, matrixTraces(setting));
  return constraints;
}

/** ⟨v_pm·n, q⟩ on a piece of the bed's boundary that is not open. */
export function bedOutflow({ problem, mesh, pieces, head }: Setting, piece: number): Load {
  const { condition } = problem.flow.boundary[piece];
  return load(overFacets(mesh, pieces[piece].bed), value(head), [givenOutflow(condition)]);
}

/** ⟨Tn, w⟩ on the fluid's open boundaries, and the flux through the bed's others. */
export function naturalLoads(setting: Setting): Load[] {
  const outflows = setting.problem.flow.boundary.flatMap(({ condition }, k) =>
    isOpen(condition) ? [] : bedOutflow(setting, k),
  );
  return [...tractionLoads(setting.velocity, piecesIn(setting, 'fluid')), ...outflows];
}
