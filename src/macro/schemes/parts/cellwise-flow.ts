import { locator, vectorAt, valueAt, type Location } from '../../../fem/evaluate.js';
import { QUADRATIC_NODES, sampleFields, sampleTetrahedra, subdivide } from '../../../fem/sample.js';
import type { StokesFields } from '../../../fem/stokes.js';
import type { Region } from '../../../model/case.js';
import type { Mesh } from '../../../mesh/mesh.js';
import type { SampledFields } from '../../../mesh/sampled.js';
import type { DiscreteFlow, FlowValues } from '../scheme.js';
import { flowData } from './flow-data.js';

export function valuesAtLocation(fields: StokesFields, values: Float64Array, location: Location): FlowValues {
  return {
    velocity: vectorAt(fields.velocity, values, location),
    pressure: valueAt(fields.pressure, values, location),
  };
}

/** A flow that is a polynomial of some degree on each cell of a mesh. */
export function cellwiseFlow(
  mesh: Mesh,
  degree: number,
  valuesAt: (location: Location, region: Region, point: ArrayLike<number>) => FlowValues,
): Pick<DiscreteFlow, 'at' | 'atLocation' | 'fields'> {
  const locate = locator(mesh, degree);
  return {
    at(point, region) {
      const location = locate(point, region);
      return location && valuesAt(location, region, point);
    },
    atLocation: valuesAt,
    fields(): SampledFields {
      const isFlat = mesh.dimension === 2;
      const sampled = isFlat ? sampleFields(mesh, [], degree) : sampleTetrahedra(mesh);
      const { points } = sampled;
      const inCell = (isFlat ? subdivide(degree).points : QUADRATIC_NODES).map((point) => [point]);
      const data = flowData(points.length / 3, (point) => {
        const location = { cell: Math.floor(point / inCell.length), points: inCell[point % inCell.length] };
        const region = mesh.cells[location.cell].region as Region;
        return [valuesAt(location, region, points.subarray(3 * point, 3 * point + mesh.dimension)), region];
      });
      return { ...sampled, data };
    },
  };
}
