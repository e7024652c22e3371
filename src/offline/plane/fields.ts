import { sampleFields, type NamedField } from '../../fem/sample.js';
import type { Space } from '../../fem/space.js';
import type { SampledFields } from '../../mesh/sampled.js';
import type { Level } from './level.js';

/** Cells are cut finer for drawing, unless that gives many more triangles than this. */
const DRAWN_TRIANGLES = 400_000;

function sampleFlows({ fields: [velocity, pressure] }: Space, flows: Record<string, Float64Array>): SampledFields {
  const named = Object.entries(flows).flatMap(([name, values]): NamedField[] => [
    { name: `velocity_${name}`, field: velocity, values },
    { name: `pressure_${name}`, field: pressure, values },
  ]);
  const affordable = Math.floor(Math.sqrt(DRAWN_TRIANGLES / velocity.mesh.cells.length));
  return sampleFields(velocity.mesh, named, Math.max(2, Math.min(velocity.element.degree, affordable)));
}

/** The cell's flows under a unit force along x and y, and the bed's under a unit shear. */
export function fieldsOf({ cell, stripe }: Level): { cell: SampledFields; stripe: SampledFields } {
  return {
    cell: sampleFlows(cell.space, { x: cell.flows[0], y: cell.flows[1] }),
    stripe: sampleFlows(stripe.space, { shear: stripe.flows[0] }),
  };
}
