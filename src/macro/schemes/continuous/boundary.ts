import { overFacets } from '../../../fem/domains.js';
import { load, type Load } from '../../../fem/forms.js';
import { along, normal, times, value, type QuadraturePoint } from '../../../fem/operators.js';
import { constrainTraces, type Demand, type Trace } from '../../../fem/traces.js';
import type { Condition } from '../../../geometry/case/case.js';
import { Constraints } from '../../../linalg/constraints.js';
import { dot } from '../../../linalg/vector.js';
import { givenPressure, givenVelocity, isOpen } from '../../conditions.js';
import { coefficientOf, type Setting } from './setting.js';

const wholeVelocity = ([x, y]: number[]): Demand[] => [
  { direction: [1, 0], value: x },
  { direction: [0, 1], value: y },
];

function velocityDemands(condition: Condition, { x, normal }: QuadraturePoint): Demand[] {
  if (condition.kind === 'slip') return [{ direction: normal, value: 0 }];
  if (condition.kind === 'pressure') return [{ direction: [normal[1], -normal[0]], value: 0 }];
  return wholeVelocity(givenVelocity(condition, x, normal));
}

/** The velocity in the fluid and the pressure in the bed, where they are given. At a corner a wall has its way. */
export function essentialConditions({ problem, space, pieces, walls, velocity, head }: Setting): Constraints {
  const velocities: Trace[] = [{ facets: walls.fluid, demandsAt: () => wholeVelocity([0, 0]) }];
  const heads: Trace[] = [];
  problem.flow.boundary.forEach(({ condition }, k) => {
    const { fluid, bed } = pieces[k];
    if (condition.kind !== 'traction')
      velocities.push({ facets: fluid, demandsAt: (at) => velocityDemands(condition, at) });
    if (!isOpen(condition)) return;
    heads.push({
      facets: bed,
      demandsAt: ({ x, normal }) => [{ direction: [1], value: givenPressure(condition, x, normal) }],
    });
  });
  const constraints = new Constraints(space.size);
  constrainTraces(constraints, velocity, velocities);
  constrainTraces(constraints, head, heads);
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
  const { problem, mesh, pieces, velocity } = setting;
  return problem.flow.boundary.map(({ condition }, k) => {
    const facets = overFacets(mesh, pieces[k].fluid);
    if (condition.kind === 'traction') return load(facets, value(velocity), condition.traction.map(coefficientOf));
    if (condition.kind !== 'pressure') return bedOutflow(setting, k);
    return load(facets, times(-1, along(value(velocity), normal(2))), [coefficientOf(condition.pressure)]);
  });
}
