import { overFacets } from '../../../fem/domains.js';
import { load, symmetric, term, type WeakForm } from '../../../fem/forms.js';
import { along, normal, value, type QuadraturePoint } from '../../../fem/operators.js';
import { tractionLoads, velocityTraces } from '../../../fem/stokes.js';
import { constrainTraces } from '../../../fem/traces.js';
import { givenVelocity, isOpen } from '../../../geometry/case/conditions.js';
import { Constraints } from '../../../linalg/constraints.js';
import { dot } from '../../../linalg/vector.js';
import type { Facet } from '../../../mesh/mesh.js';
import { REGIONS } from '../../meshes/coupled-mesh.js';
import { fluidStretches, pressureTraces } from '../continuous/boundary.js';
import { matrixTraces } from '../continuous/matrix.js';
import type { Setting } from './setting.js';

/** So that data which balance leave no divergence. */
const DATA_RULE_DEGREE = 25;

/** The fluid's facets on which a stress acts, and u·n is free. */
export function openRim(setting: Setting): Facet[] {
  const open = fluidStretches(setting).flatMap(({ condition, facets }) => (isOpen(condition) ? facets : []));
  return [...open, ...setting.interface.map(([, fluidSide]) => fluidSide)];
}

/** ū in the fluid and p̄ in the bed, where they are given. */
export function essentialConditions(setting: Setting): Constraints {
  const { space, walls, continua, matrix, kind, edgeUnknowns } = setting;
  const constraints = new Constraints(space.size);
  constrainTraces(constraints, edgeUnknowns, velocityTraces(walls.fluid, fluidStretches(setting)).map(kind.trace));
  constrainTraces(constraints, continua.bed.edgePressure, pressureTraces(setting));
  if (matrix) constrainTraces(constraints, matrix.edgePressure, matrixTraces(setting));
  // Where the stress acts on u·n itself, p̄ has nothing to join.
  if (!kind.crosses)
    for (const unknown of continua.fluid.edgePressure.unknownsOn(openRim(setting))) constraints.fix(unknown, 0);
  return constraints;
}

/** u·n is the data's where they give it, and ū·n elsewhere on the fluid's rim. The given stress acts on w̄. */
export function boundaryForm(setting: Setting): WeakForm {
  const { problem, mesh, pieces, continua, kind, edgeVelocity } = setting;
  const outflows = problem.flow.boundary.flatMap(({ condition }, k) => {
    const outflow = ({ x, normal }: QuadraturePoint): number => dot(givenVelocity(condition, x, normal), normal);
    return (isOpen(condition) ? [] : REGIONS).map((region) => {
      const side = { ...overFacets(mesh, pieces[k][region]), ruleDegree: DATA_RULE_DEGREE };
      return load(side, value(continua[region].edgePressure), [outflow]);
    });
  });
  const rim = overFacets(mesh, openRim(setting));
  const crossing = symmetric(term(rim, value(continua.fluid.edgePressure), along(edgeVelocity, normal(2)), -1));
  return {
    terms: kind.crosses ? [crossing] : [], //  −⟨p̄, w̄·n⟩ − ⟨q̄, ū·n⟩
    loads: [...outflows, ...tractionLoads(continua.fluid.velocity, fluidStretches(setting), edgeVelocity)],
  };
}
