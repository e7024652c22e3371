import { overFacets } from '../../../fem/domains.js';
import { load, type Load } from '../../../fem/forms.js';
import { value, type QuadraturePoint } from '../../../fem/operators.js';
import { tractionLoads, velocityTraces, type Stretch } from '../../../fem/stokes.js';
import { constrainTraces, type Trace } from '../../../fem/traces.js';
import { Constraints } from '../../../linalg/constraints.js';
import { dot } from '../../../linalg/vector.js';
import { givenPressure, givenVelocity, isOpen } from '../../../geometry/case/conditions.js';
import { matrixTraces } from './matrix.js';
import type { Setting } from './setting.js';

type Pieces = Pick<Setting, 'problem' | 'pieces'>;

export function fluidStretches({ problem, pieces }: Pieces): Stretch[] {
  return problem.flow.boundary.map(({ condition }, k) => ({ condition, facets: pieces[k].fluid }));
}

/** The bed's pressure, where it is given. */
export function pressureTraces({ problem, pieces }: Pieces): Trace[] {
  return problem.flow.boundary.flatMap(({ condition }, k): Trace[] => {
    if (!isOpen(condition)) return [];
    const demandsAt: Trace['demandsAt'] = ({ x, normal }) => [
      { direction: [1], value: givenPressure(condition, x, normal) },
    ];
    return [{ facets: pieces[k].bed, demandsAt }];
  });
}

/** The velocity in the fluid and the pressure in the bed, where they are given. */
export function essentialConditions(setting: Setting): Constraints {
  const { space, walls, velocity, head, matrixHead } = setting;
  const constraints = new Constraints(space.size);
  constrainTraces(constraints, velocity, velocityTraces(walls.fluid, fluidStretches(setting)));
  constrainTraces(constraints, head, pressureTraces(setting));
  if (matrixHead) constrainTraces(constraints, matrixHead, matrixTraces(setting));
  return constraints;
}

/** ⟨v_pm·n, q⟩ on a piece of the bed's boundary that is not open. */
export function bedOutflow({ problem, mesh, pieces, head }: Setting, piece: number): Load {
  const { condition } = problem.flow.boundary[piece];
  const outflow = ({ x, normal }: QuadraturePoint): number => dot(givenVelocity(condition, x, normal), normal);
  return load(overFacets(mesh, pieces[piece].bed), value(head), [outflow]);
}

/** ⟨Tn, w⟩ on the fluid's open boundaries, and the flux through the bed's others. */
export function naturalLoads(setting: Setting): Load[] {
  const outflows = setting.problem.flow.boundary.flatMap(({ condition }, k) =>
    isOpen(condition) ? [] : bedOutflow(setting, k),
  );
  return [...tractionLoads(setting.velocity, fluidStretches(setting)), ...outflows];
}
