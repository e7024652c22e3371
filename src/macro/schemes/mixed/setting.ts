import { brokenPolynomials, polynomials } from '../../../fem/elements.js';
import { edgePolynomials } from '../../../fem/facet-elements.js';
import { raviartThomas } from '../../../fem/hdiv/elements.js';
import { createSpace, type Field } from '../../../fem/space.js';
import type { Facet } from '../../../mesh/mesh.js';
import type { CoupledMesh } from '../../meshes/coupled-mesh.js';
import type { Problem } from '../../problem.js';
import { smoothTraceFor } from '../broken-pressure.js';
import { pressureTraces } from '../continuous/boundary.js';
import type { Partition } from '../scheme.js';

export interface Setting extends Partition {
  problem: Problem;
  /** The bed's velocity and pressure. */
  flux: Field;
  head: Field;
  /** The bed's facets on which the trace lives: the interface, and where the pressure is given. */
  rim: Facet[];
  /** The trace jumps between edges. A law that needs its slope takes that of this continuous projection. */
  smoothTrace?: Field;
}

/** The fluid's velocity has this degree, but at least 2. */
export function settingOf(problem: Problem, coupled: CoupledMesh, degree: number): Setting {
  const { mesh, cells, pieces } = coupled;
  const bedSides = coupled.interface.map(([bedSide]) => bedSide);
  const rim = [...bedSides, ...pressureTraces({ problem, pieces }).flatMap(({ facets }) => facets)];
  const fluidDegree = Math.max(2, degree);
  const space = createSpace(mesh, [
    { element: polynomials(2, fluidDegree), components: 2, cells: cells.fluid },
    { element: polynomials(2, fluidDegree - 1), cells: cells.fluid },
    { element: raviartThomas(degree - 1), cells: cells.bed },
    { element: brokenPolynomials(2, degree - 1), cells: cells.bed },
    { element: edgePolynomials(degree - 1), cells: rim.map(({ cell }) => cell) },
    ...smoothTraceFor(problem, coupled, Math.max(1, degree - 1)),
  ]);
  const [velocity, pressure, flux, head, trace] = space.fields;
  const fields = { velocity, pressure, flux, head, trace, smoothTrace: space.fields.at(5) };
  return { ...coupled, ...fields, problem, space, rim, bedFields: [flux, head, trace] };
}
