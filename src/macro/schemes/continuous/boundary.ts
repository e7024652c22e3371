import { overFacets } from '../../../fem/domains.js';
import { load, type Load } from '../../../fem/forms.js';
import { value } from '../../../fem/operators.js';
import { tractionLoads } from '../../../fem/stokes.js';
import { imposeDirichlet } from '../../../fem/dirichlet.js';
import { isOpen } from '../../../model/conditions.js';
import { Constraints } from '../../../linalg/constraints.js';
import {
  fluidConditions,
  givenOutflow,
  rockPressureConditions,
  piecesIn,
  bedPressureConditions,
} from '../parts/boundary.js';
import type { Setting } from './setting.js';

/** The velocity in the fluid and the pressure in the bed, where they are given. */
export function dirichletConstraints(setting: Setting): Constraints {
  const { space, velocity, bedPressure, rockPressure } = setting;
  const constraints = new Constraints(space.size);
  imposeDirichlet(constraints, velocity, fluidConditions(setting));
  imposeDirichlet(constraints, bedPressure, bedPressureConditions(setting));
  if (rockPressure) imposeDirichlet(constraints, rockPressure, rockPressureConditions(setting));
  return constraints;
}

/** ⟨v_pm·n, q⟩ on a piece of the bed's boundary that is not open. */
export function bedOutflow({ problem, mesh, pieces, bedPressure }: Setting, piece: number): Load {
  const { condition } = problem.flowCase.boundary[piece];
  return load(overFacets(mesh, pieces[piece].bed), value(bedPressure), [givenOutflow(condition)]);
}

/** ⟨Tn, w⟩ on the fluid's open boundaries, and the flux through the bed's others. */
export function naturalLoads(setting: Setting): Load[] {
  const outflows = setting.problem.flowCase.boundary.flatMap(({ condition }, k) =>
    isOpen(condition) ? [] : bedOutflow(setting, k),
  );
  return [...tractionLoads(setting.velocity, piecesIn(setting, 'fluid')), ...outflows];
}
