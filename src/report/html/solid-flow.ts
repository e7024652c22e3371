// Flat pictures of a 3D flow: slices along the axes, and a view of the interface.
import { middleOf } from '../../geometry/box.js';
import { arrayOf, axesIn } from '../../geometry/grid-fields.js';
import { cross, difference, dot, normalised, total } from '../../linalg/vector.js';
import type { SampledFields } from '../../mesh/sampled.js';
import { frameOf, rasterise } from '../pictures/raster.js';
import { interfaceSurface, planeCut, pointsOn, valuesOn, type Solid } from '../pictures/surfaces.js';
import type { Labeller } from '../tables/case-units.js';
import { fieldMap, pixelsOfMap } from './field-map.js';
import type { Figure } from './figure.js';

type SolidFields = Solid & Pick<SampledFields, 'data'>;

/** The plane on which the coordinate `axis` has the value `at`. */
export interface Plane {
  axis: number;
  at: number;
}

/** Vectors on the two axes within a plane, and then on its normal. */
function inPlane(vectors: Float64Array, axis: number): Float64Array {
  const order = [...axesIn(axis), axis];
  return vectors.map((_, k) => vectors[k - (k % 3) + order[k % 3]]);
}

/** The slice through the middle of a flow, across one axis. With `outlinesBed`, a single bed is marked as one of a list is. */
export function middleSlice(
  solid: SolidFields,
  axis: number,
  outlinesBed: boolean,
): { plane: Plane; fields: SampledFields } {
  const { low, high } = frameOf(solid, 3);
  const middle = middleOf({ low, high })[axis];
  const at = Math.abs(middle) < 1e-9 * (high[axis] - low[axis]) ? 0 : middle;
  // Faces of cells often lie in the middle, where rounding would decide on their side.
  const cut = planeCut(solid, axis, at + 1e-9 * (high[axis] - low[axis]));
  const [velocity, pressure] = ['velocity', 'pressure'].map((name) => valuesOn(solid, cut, arrayOf(solid, name)));
  const named = (wanted: string): SampledFields['data'] => solid.data.filter(({ name }) => name === wanted);
  const beds = [...named('bed'), ...(outlinesBed ? named('region') : [])].at(0);
  const data = [
    { name: 'velocity', components: 3, values: inPlane(velocity, axis) },
    { name: 'pressure', components: 1, values: pressure },
    ...(beds?.values.some(Boolean) ? [{ name: 'bed', components: 1, values: valuesOn(solid, cut, beds) }] : []),
  ];
  const fields = { points: inPlane(pointsOn(solid, cut), axis), triangles: Int32Array.from(cut.keys()), data };
  return { plane: { axis, at }, fields };
}

/** The velocity through the interface, seen along the axis that shows most of it. */
export function interfaceMaps(solid: SolidFields, withUnit: Labeller): Figure[] {
  const region = solid.data.find(({ name }) => name === 'region');
  const surface = region ? interfaceSurface(solid, region.values) : [];
  if (surface.length === 0) return [];
  const [points, velocity] = [pointsOn(solid, surface), valuesOn(solid, surface, arrayOf(solid, 'velocity'))];
  const vectorAt = (list: Float64Array, k: number): number[] => [...list.subarray(3 * k, 3 * k + 3)];
  const triangles = Array.from({ length: surface.length / 3 }, (_, k) => {
    const corners = [3 * k, 3 * k + 1, 3 * k + 2];
    const [a, b, c] = corners.map((corner) => vectorAt(points, corner));
    return {
      corners,
      middle: a.map((x, axis) => (x + b[axis] + c[axis]) / 3),
      area: cross(difference(b, a), difference(c, a)),
    };
  });
  const outflow = Float64Array.from(surface, (_, k) =>
    dot(vectorAt(velocity, k), normalised(triangles[Math.floor(k / 3)].area)),
  );

  const shown = [0, 1, 2].map((axis) => total(triangles.map(({ area }) => Math.abs(area[axis]))));
  const axis = shown.indexOf(Math.max(...shown));
  // On the page x runs to the right and z upwards, as they do when seen from low y.
  const towardsEye = axis === 1 ? -1 : 1;
  const nearestLast = triangles.toSorted((a, b) => towardsEye * (a.middle[axis] - b.middle[axis]));
  const fields = {
    points: inPlane(points, axis),
    triangles: Int32Array.from(nearestLast.flatMap(({ corners }) => corners)),
    data: [{ name: 'outflow', components: 1, values: outflow }],
  };
  const frame = frameOf(fields);
  return [
    fieldMap({
      name: 'interface',
      title: 'Flow through the interface',
      caption: `Seen from ${towardsEye > 0 ? 'high' : 'low'} ${'xyz'[axis]}, so nearer parts hide others. It is negative where the fluid enters a bed.`,
      picture: rasterise(fields, frame, pixelsOfMap(frame)),
      axisTitles: axesIn(axis).map((own) => withUnit('xyz'[own], 'length')),
      field: { name: 'outflow', title: withUnit('Normal velocity', 'velocity') },
    }),
  ];
}
