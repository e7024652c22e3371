import { brokenPolynomials, polynomials } from '../../../fem/elements.js';
import { edgePolynomials } from '../../../fem/facet-elements.js';
import { raviartThomas } from '../../../fem/hdiv/elements.js';
import { createSpace, type Field } from '../../../fem/space.js';
import type { Facet } from '../../../mesh/mesh.js';
import { interfaceOf, type CoupledMesh } from '../../meshes/coupled-mesh.js';
import type { Problem } from '../../problem.js';
import { openBed } from '../parts/boundary.js';
import { smoothTraceFor } from '../parts/broken-pressure.js';
import type { OnMesh, Partition } from '../scheme.js';

export interface MixedSetting extends Partition, OnMesh {
  /** The bed's velocity and pressure. */
  flux: Field;
  bedPressure: Field;
  /** The bed's facets on which the trace lives: the interface, and where the pressure is given. */
  boundaryFacets: Facet[];
  /** The trace jumps between edges. A law that needs its slope takes that of this continuous projection. */
  smoothTrace?: Field;
}

/** The fluid's velocity has this degree, but at least 2. */
export function mixedSetting(problem: Problem, coupled: CoupledMesh, degree: number): MixedSetting {
  const { mesh, cells } = coupled;
  const boundaryFacets = [
    ...interfaceOf(coupled, 'bed'),
    ...openBed({ ...coupled, problem }).flatMap(({ facets }) => facets),
  ];
  const fluidDegree = Math.max(2, degree);
  const space = createSpace(mesh, [
    { element: polynomials(2, fluidDegree), components: 2, cells: cells.fluid },
    { element: polynomials(2, fluidDegree - 1), cells: cells.fluid },
    { element: raviartThomas(degree - 1), cells: cells.bed },
    { element: brokenPolynomials(2, degree - 1), cells: cells.bed },
    { element: edgePolynomials(degree - 1), cells: boundaryFacets.map(({ cell }) => cell) },
    ...smoothTraceFor(problem, coupled, Math.max(1, degree - 1)),
  ]);
  const [velocity, pressure, flux, bedPressure, trace] = space.fields;
  const fields = { velocity, pressure, flux, bedPressure, trace, smoothTrace: space.fields.at(5) };
  return { ...coupled, ...fields, problem, space, boundaryFacets, bedFields: [flux, bedPressure, trace] };
}
