import { acrossFacets } from '../../../fem/domains.js';
import { load, plusTranspose, term, type WeakForm } from '../../../fem/forms.js';
import {
  along,
  grad,
  normal,
  otherSide,
  sharing,
  transformed,
  value,
  type Coefficient,
} from '../../../fem/operators.js';
import { dot } from '../../../linalg/vector.js';
import { tractionAt } from '../../laws/in-space.js';
import type { Setting } from './setting.js';

/** In 3D: ⟨A v + B (∇p_pm − f), w⟩ − ⟨p_pm, w·n⟩ − ⟨v·n, q⟩, where the law gives A and B. */
export function spaceInterfaceForm({ problem, mesh, interface: pairs, velocity, bedPressure }: Setting): WeakForm {
  const surface = acrossFacets(mesh, pairs);
  const v = otherSide(value(velocity));
  const { force } = problem.flowCase.loads.bed;
  const lawAt = sharing(({ x, normal }) => tractionAt(problem, x, normal));
  const entriesOf = (name: 'A' | 'B'): Coefficient[] =>
    Array.from({ length: 9 }, (_, k) => (point) => lawAt(point)[name][k]);
  const forced = force?.map(
    (_, row): Coefficient =>
      (point) =>
        dot(
          force.map((part) => part(point.x)),
          lawAt(point).B.slice(3 * row),
        ),
  );
  return {
    terms: [
      term(surface, transformed(entriesOf('A'), v), v),
      term(surface, transformed(entriesOf('B'), grad(bedPressure)), v),
      plusTranspose(term(surface, value(bedPressure), along(v, normal(3)), -1)),
    ],
    loads: forced ? [load(surface, v, forced)] : [],
  };
}
