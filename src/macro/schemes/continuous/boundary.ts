import { overFacets } from '../../../fem/domains.js';
import { load, type Load } from '../../../fem/forms.js';
import { value } from '../../../fem/operators.js';
import { tractionLoads } from '../../../fem/stokes.js';
import { imposeDirichlet, type DirichletCondition } from '../../../fem/dirichlet.js';
import type { Facet } from '../../../mesh/mesh.js';
import type { Condition } from '../../../model/case.js';
import { isOpen } from '../../../model/conditions.js';
import { Constraints } from '../../../linalg/constraints.js';
import {
  fluidConditions,
  givenOutflow,
  rockPressureConditions,
  piecesIn,
  bedPressureConditions,
} from '../parts/boundary.js';
import { byEquations, type Setting } from './setting.js';

/** The velocity in the fluid and the pressure in the bed, where they are given. */
export function dirichletConstraints(whole: Setting): Constraints {
  const setting = byEquations(whole);
  const { space, velocity, bedPressure, rockPressure } = setting;
  const constraints = new Constraints(space.size);
  // On an axis, v_r = 0.
  const onAxis = (setting.axis ?? []).filter(({ cell }) => velocity.livesOn(cell));
  const axis: DirichletCondition = { facets: onAxis, prescribedAt: ({ normal }) => [{ direction: normal, value: 0 }] };
  imposeDirichlet(constraints, velocity, [...fluidConditions(setting), axis]);
  imposeDirichlet(constraints, bedPressure, bedPressureConditions(setting));
  if (rockPressure) imposeDirichlet(constraints, rockPressure, rockPressureConditions(setting));
  return constraints;
}

/** ⟨v_pm·n, q⟩ on a part of a Darcy bed's boundary that is not open. */
export function bedOutflow({ mesh, bedPressure }: Setting, condition: Condition, facets: Facet[]): Load {
  return load(overFacets(mesh, facets), value(bedPressure), [givenOutflow(condition)]);
}

/** ⟨Tn, w⟩ on the fluid's open boundaries, and the flux through the bed's others. */
export function naturalLoads(whole: Setting): Load[] {
  const setting = byEquations(whole);
  const outflows = setting.problem.flowCase.boundary.flatMap(({ condition }, k) =>
    isOpen(condition) ? [] : bedOutflow(setting, condition, setting.pieces[k].bed),
  );
  return [...tractionLoads(setting.velocity, piecesIn(setting, 'fluid')), ...outflows];
}
