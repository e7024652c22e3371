import type { Load } from '../../../fem/forms.js';
import type { StokesFields } from '../../../fem/stokes.js';
import type { Region } from '../../../model/case.js';
import { total } from '../../../linalg/vector.js';
import type { Facet } from '../../../mesh/mesh.js';
import type { CoupledMesh } from '../../meshes/coupled-mesh.js';
import type { DiscreteFlow } from '../scheme.js';
import { cellwiseFlow, valuesAtLocation } from './cellwise-flow.js';
import { interfaceFlows, outflows, totalOf } from './outflows.js';
import type { LinearSystem } from './system.js';

/** The flow of a scheme that has a velocity and a pressure in both regions. `loads` are those over their cells. */
export function velocityFlow(
  coupled: CoupledMesh,
  fields: Record<Region, StokesFields> & { matrix?: StokesFields },
  loads: readonly Load[],
  system: LinearSystem,
  values: Float64Array,
): DiscreteFlow {
  const { fluid, bed, matrix } = fields;
  const { mesh, pieces } = coupled;
  const outOf = (own: StokesFields | undefined, facets: Facet[]): number =>
    own ? total(outflows(system, values, own.velocity, facets)) : 0;
  const sinks = loads.filter(({ test }) => test[0][0].field.components === 1);

  const flow = cellwiseFlow(mesh, fluid.velocity.element.degree, (location, region) => {
    const own = valuesAtLocation(fields[region], values, location);
    return matrix && region === 'bed' ? { ...own, matrix: valuesAtLocation(matrix, values, location) } : own;
  });
  return {
    ...flow,
    balance: {
      pieces: pieces.map((piece) => outOf(fluid, piece.fluid) + outOf(bed, piece.bed) + outOf(matrix, piece.bed)),
      ...interfaceFlows(system, values, fluid.velocity, coupled),
      sources: total(sinks.map((sink) => -totalOf(system, sink))),
    },
  };
}
