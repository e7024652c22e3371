// A Brinkman (1949) bed: the velocity and the traction are continuous across the interface, so it takes no law.
import type { FlowCase } from '../../model/case.js';
import { diameter } from '../../mesh/mesh.js';
import { chordOf } from '../meshes/coupled-mesh.js';
import type { Problem } from '../problem.js';
import type { SchemeSettings } from '../schemes/scheme.js';

export const isBrinkman = ({ bedModel }: FlowCase): boolean => bedModel?.effectiveViscosity !== undefined;

/** A layer that falls between the nodes is missed at half the resolution too, so the error estimate cannot see it. */
export function layerDoubts(problem: Problem, { resolution, degree }: SchemeSettings): string[] {
  const { bedModel, fluid } = problem.flowCase;
  const share = (bedModel?.effectiveViscosity ?? 0) / fluid.viscosity;
  if (share === 0) return [];
  const { mesh, interface: pairs } = problem.meshAt(resolution);
  const coarseness = pairs.reduce((worst, [facet]) => {
    const { middle, normal } = chordOf(mesh, facet);
    const thickness = Math.sqrt(share * problem.siteAt(middle, normal).K.along[0][0]);
    return Math.max(worst, diameter(mesh.cells[facet.cell]) / Math.max(1, degree) / thickness);
  }, 0);
  if (coarseness <= 1) return [];
  return [
    `The mesh is ${coarseness.toPrecision(2)} times too coarse for the layer under the interface, so the slip there ` +
      'may be off by more than its error says. Refine it, or take a Darcy bed.',
  ];
}
