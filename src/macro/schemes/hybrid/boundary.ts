import { overFacets } from '../../../fem/domains.js';
import { load, plusTranspose, term, type WeakForm } from '../../../fem/forms.js';
import { along, normal, value } from '../../../fem/operators.js';
import { tractionLoads } from '../../../fem/stokes.js';
import { imposeDirichlet } from '../../../fem/dirichlet.js';
import { isOpen } from '../../../model/conditions.js';
import { Constraints } from '../../../linalg/constraints.js';
import type { Facet } from '../../../mesh/mesh.js';
import { interfaceOf, REGIONS } from '../../meshes/coupled-mesh.js';
import {
  fluidConditions,
  givenOutflow,
  rockPressureConditions,
  piecesIn,
  bedPressureConditions,
  openFacets,
} from '../parts/boundary.js';
import type { HybridSetting } from './setting.js';

/** So that data which balance leave no divergence. */
const DATA_RULE_DEGREE = 25;

/** The fluid's facets on which a stress acts, and u·n is free. */
export function openFluidFacets(setting: HybridSetting): Facet[] {
  return [...openFacets(setting, 'fluid'), ...interfaceOf(setting, 'fluid')];
}

/** ū in the fluid and p̄ in the bed, where they are given. */
export function edgeConstraints(setting: HybridSetting): Constraints {
  const { space, continua, matrix, kind, edgeUnknowns } = setting;
  const constraints = new Constraints(space.size);
  imposeDirichlet(constraints, edgeUnknowns, fluidConditions(setting).map(kind.trace));
  imposeDirichlet(constraints, continua.bed.edgePressure, bedPressureConditions(setting));
  if (matrix) imposeDirichlet(constraints, matrix.edgePressure, rockPressureConditions(setting));
  // Where the stress acts on u·n itself, p̄ has nothing to join.
  if (!kind.crosses)
    for (const unknown of continua.fluid.edgePressure.unknownsOn(openFluidFacets(setting))) constraints.fix(unknown, 0);
  return constraints;
}

/** u·n is the data's where they give it, and ū·n elsewhere on the fluid's boundary. The given stress acts on w̄. */
export function boundaryForm(setting: HybridSetting): WeakForm {
  const { problem, mesh, pieces, continua, kind, edgeVelocity } = setting;
  const outflows = problem.flowCase.boundary.flatMap(({ condition }, k) =>
    (isOpen(condition) ? [] : REGIONS).map((region) => {
      const side = { ...overFacets(mesh, pieces[k][region]), ruleDegree: DATA_RULE_DEGREE };
      return load(side, value(continua[region].edgePressure), [givenOutflow(condition)]);
    }),
  );
  const boundaryFacets = overFacets(mesh, openFluidFacets(setting));
  const crossing = plusTranspose(
    term(boundaryFacets, value(continua.fluid.edgePressure), along(edgeVelocity, normal(2)), -1),
  );
  return {
    terms: kind.crosses ? [crossing] : [], //  −⟨p̄, w̄·n⟩ − ⟨q̄, ū·n⟩
    loads: [...outflows, ...tractionLoads(continua.fluid.velocity, piecesIn(setting, 'fluid'), edgeVelocity)],
  };
}
