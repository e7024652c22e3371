// A bed's pressure that jumps from edge to edge of the interface. A law that needs its slope takes that of its
// continuous projection, the smooth trace.
import { acrossFacets } from '../../../fem/domains.js';
import { continuousTraces } from '../../../fem/facet-elements.js';
import { term, type WeakForm } from '../../../fem/forms.js';
import { along, grad, sum, TANGENT, times, value } from '../../../fem/operators.js';
import type { Field, FieldDescription } from '../../../fem/space.js';
import type { StokesFields } from '../../../fem/stokes.js';
import type { Constraints } from '../../../linalg/constraints.js';
import { isZero } from '../../../linalg/small-matrix.js';
import type { Facet } from '../../../mesh/mesh.js';
import type { CoupledMesh } from '../../meshes/coupled-mesh.js';
import type { Problem } from '../../problem.js';
import type { OnMesh } from '../scheme.js';
import { fluidStates, lawForm } from './coupling.js';

/** Its field, or none if the law needs no slope. */
export function smoothTraceFor(problem: Problem, coupled: CoupledMesh, degree: number): FieldDescription[] {
  const needsSlope = problem
    .sampledFluxes()
    .some((law) => Object.values(law).some((flux) => !isZero(flux.bedPressureSlope)));
  const cells = coupled.interface.map(([{ cell }]) => cell);
  return needsSlope ? [{ element: continuousTraces(2, degree), cells }] : [];
}

export function brokenInterfaceForm(setting: OnMesh & StokesFields & { smoothTrace?: Field }, broken: Field): WeakForm {
  const { problem, mesh, smoothTrace } = setting;
  const surface = acrossFacets(mesh, setting.interface);
  const bedPressureSlope = smoothTrace ? along(grad(smoothTrace), TANGENT) : [[]];
  const law = lawForm(problem, surface, { ...fluidStates(setting), bedPressure: value(broken), bedPressureSlope });
  if (!smoothTrace) return law;
  const projection = term(surface, sum(value(smoothTrace), times(-1, value(broken))), value(smoothTrace));
  return { ...law, terms: [...law.terms, projection] };
}

/** A trace has unknowns on all edges of its cells. Those that lie elsewhere are zero. */
export function confine(constraints: Constraints, field: Field, facets: Facet[]): void {
  const used = new Set(field.unknownsOn(facets));
  for (let unknown = field.start; unknown < field.end; unknown++) if (!used.has(unknown)) constraints.fix(unknown, 0);
}
