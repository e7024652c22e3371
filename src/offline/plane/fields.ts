import { sampleFields, type NamedField } from '../../fem/sample.js';
import type { Space } from '../../fem/space.js';
import type { Point } from '../../geometry/plane/point.js';
import type { SampledFields } from '../../mesh/sampled.js';
import type { PlaneLevel } from './level.js';

/** Cells are cut finer for drawing, unless that gives many more triangles than this. */
const DRAWN_TRIANGLES = 400_000;

function sampleFlows({ fields: [velocity, pressure] }: Space, flows: Record<string, Float64Array>): SampledFields {
  const named = Object.entries(flows).flatMap(([name, values]): NamedField[] => [
    { name: `velocity_${name}`, field: velocity, values },
    { name: `pressure_${name}`, field: pressure, values },
  ]);
  const affordable = Math.floor(Math.sqrt(DRAWN_TRIANGLES / velocity.mesh.cells.length));
  return sampleFields(velocity.mesh, named, Math.max(2, Math.min(2 * velocity.element.degree, affordable)));
}

export interface PlaneFields {
  /** The flows under a unit force along x and y. */
  cell: SampledFields;
  size: Point;
  /** The bed's flow under a unit shear, and the height of its highest solid point. A cell with drag has none. */
  bed?: { stripe: SampledFields; top: number };
}

/** The flows under a unit force along x and y. */
export const drawnFlows = ({ space, flows: [x, y] }: { space: Space; flows: Float64Array[] }): SampledFields =>
  sampleFlows(space, { x, y });

/** The stripe is sheared by a load on a line, above which its mean flow is uniform. This carries the shear on upwards. */
function shearedAbove(height: number, stripe: SampledFields): SampledFields {
  const [{ values: velocity }] = stripe.data;
  for (let x = 0; x < velocity.length; x += 3) velocity[x] += Math.max(0, stripe.points[x + 1] - height);
  return stripe;
}

export function fieldsOf({ problem, cell, stripe }: PlaneLevel): PlaneFields {
  const { size, bedTop, probeLine } = problem.bed.outline;
  const sheared = shearedAbove(probeLine.height, sampleFlows(stripe.space, { shear: stripe.flows[0] }));
  return { cell: drawnFlows(cell), size, bed: { stripe: sheared, top: bedTop } };
}
