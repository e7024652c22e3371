import { integrals } from '../../fem/assemble.js';
import { overFacets } from '../../fem/domains.js';
import { valueAt, type Location } from '../../fem/evaluate.js';
import { load, type Load } from '../../fem/forms.js';
import { normal, value } from '../../fem/operators.js';
import type { StokesFields } from '../../fem/stokes.js';
import type { Region } from '../../geometry/case/case.js';
import { total } from '../../linalg/vector.js';
import type { Facet } from '../../mesh/mesh.js';
import type { CoupledMesh } from '../meshes/coupled-mesh.js';
import { cellwiseFlow } from './cellwise-flow.js';
import type { DiscreteFlow, FlowValues, LinearSystem } from './scheme.js';

/** The flow of a scheme that has a velocity and a pressure in both regions. `loads` are those over their cells. */
export function velocityFlow(
  { mesh, pieces, interface: pairs }: CoupledMesh,
  fields: Record<Region, StokesFields> & { matrix?: StokesFields },
  loads: readonly Load[],
  { matrix: { workspace }, unitPressure }: LinearSystem,
  values: Float64Array,
): DiscreteFlow {
  const { fluid, bed, matrix } = fields;
  const outOf = (own: StokesFields | undefined, facets: Facet[]): Float64Array =>
    own
      ? integrals(workspace, load(overFacets(mesh, facets), value(own.velocity), normal(2)), values)
      : new Float64Array();
  const fluidSides = pairs.map(([, fluidSide]) => fluidSide);
  const sinks = loads.filter(({ test }) => test[0][0].field.components === 1);
  const valuesOf = ({ velocity, pressure }: StokesFields, location: Location): FlowValues => ({
    velocity: [0, 1].map((component) => valueAt(velocity, values, location, component)),
    pressure: valueAt(pressure, values, location),
  });
  const flow = cellwiseFlow(mesh, fluid.velocity.element.degree, (location, region) => {
    const own = valuesOf(fields[region], location);
    return matrix && region === 'bed' ? { ...own, matrix: valuesOf(matrix, location) } : own;
  });
  return {
    ...flow,
    balance: {
      pieces: pieces.map((piece) =>
        total([outOf(fluid, piece.fluid), outOf(bed, piece.bed), outOf(matrix, piece.bed)].map(total)),
      ),
      interface: outOf(fluid, fluidSides).map((flux) => -flux),
      sources: total(sinks.map((sink) => -total(integrals(workspace, sink, unitPressure)))),
    },
  };
}
