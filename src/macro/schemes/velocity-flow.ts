import { integrals } from '../../fem/assemble.js';
import { overFacets } from '../../fem/domains.js';
import { valueAt } from '../../fem/evaluate.js';
import { load, type Load } from '../../fem/forms.js';
import { normal, value } from '../../fem/operators.js';
import type { StokesFields } from '../../fem/stokes.js';
import type { Region } from '../../geometry/case/case.js';
import { total } from '../../linalg/vector.js';
import type { Facet } from '../../mesh/mesh.js';
import { REGIONS, type CoupledMesh } from '../meshes/coupled-mesh.js';
import { cellwiseFlow } from './cellwise-flow.js';
import type { DiscreteFlow, LinearSystem } from './scheme.js';

/** The flow of a scheme that has a velocity and a pressure in both regions. `loads` are those over their cells. */
export function velocityFlow(
  { mesh, pieces, interface: pairs }: CoupledMesh,
  fields: Record<Region, StokesFields>,
  loads: readonly Load[],
  { matrix: { workspace }, unitPressure }: LinearSystem,
  values: Float64Array,
): DiscreteFlow {
  const outOf = (region: Region, facets: Facet[]): Float64Array =>
    integrals(workspace, load(overFacets(mesh, facets), value(fields[region].velocity), normal(2)), values);
  const fluidSides = pairs.map(([, fluidSide]) => fluidSide);
  const sinks = loads.filter(({ test }) => test[0][0].field.components === 1);
  const flow = cellwiseFlow(mesh, fields.fluid.velocity.element.degree, (location, region) => ({
    velocity: [0, 1].map((component) => valueAt(fields[region].velocity, values, location, component)),
    pressure: valueAt(fields[region].pressure, values, location),
  }));
  return {
    ...flow,
    balance: {
      pieces: pieces.map((piece) => total(REGIONS.map((region) => total(outOf(region, piece[region]))))),
      interface: outOf('fluid', fluidSides).map((flux) => -flux),
      sources: total(sinks.map((sink) => -total(integrals(workspace, sink, unitPressure)))),
    },
  };
}
