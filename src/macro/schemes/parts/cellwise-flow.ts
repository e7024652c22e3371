import { locator, vectorAt, valueAt, type Location } from '../../../fem/evaluate.js';
import { QUADRATIC_NODES, sampleFields, sampleTetrahedra, subdivide } from '../../../fem/sample.js';
import type { StokesFields } from '../../../fem/stokes.js';
import type { Region } from '../../../model/case.js';
import type { Mesh, Facet } from '../../../mesh/mesh.js';
import type { SampledFields, PointData } from '../../../mesh/sampled.js';
import type { DiscreteFlow, FlowValues } from '../scheme.js';
import type { Load } from '../../../fem/forms.js';
import { total } from '../../../linalg/vector.js';
import type { CoupledMesh } from '../../meshes/coupled-mesh.js';
import { interfaceFlows, outflows, totalOf } from './outflows.js';
import type { LinearSystem } from './system.js';

/** The arrays that every scheme writes for its sample points. `bed` numbers a list of beds from 1, and is 0 in the fluid. */
export function flowData(count: number, sample: (point: number) => [FlowValues, Region]): PointData[] {
  const [velocity, pressure, region] = [3, 1, 1].map((components) => new Float64Array(components * count));
  const inMatrix: PointData[] = [];
  let beds: PointData | undefined;
  for (let point = 0; point < count; point++) {
    const [values, name] = sample(point);
    velocity.set(values.velocity, 3 * point);
    pressure[point] = values.pressure;
    region[point] = Number(name === 'bed');
    if (values.bed !== undefined) {
      beds ??= { name: 'bed', components: 1, values: new Float64Array(count) };
      beds.values[point] = values.bed + 1;
    }
    if (!values.matrix) continue;
    inMatrix[0] ??= { name: 'matrixVelocity', components: 3, values: new Float64Array(3 * count) };
    inMatrix[1] ??= { name: 'matrixPressure', components: 1, values: new Float64Array(count).fill(NaN) };
    inMatrix[0].values.set(values.matrix.velocity, 3 * point);
    inMatrix[1].values[point] = values.matrix.pressure;
  }
  return [
    { name: 'velocity', components: 3, values: velocity },
    { name: 'pressure', components: 1, values: pressure },
    { name: 'region', components: 1, values: region },
    ...(beds ? [beds] : []),
    ...inMatrix,
  ];
}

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
