// What a mesh may miss of a bed: the detail and the corners of a grid of K, and the layer under a Brinkman interface.
import { diameter } from '../../mesh/mesh.js';
import { listsBeds, pointText } from '../../model/case.js';
import { worstBedCorner } from '../bed-corners.js';
import { leastEigenvalue } from '../laws/coefficients.js';
import { bedNumber, chordOf } from '../meshes/coupled-mesh.js';
import type { Problem } from '../problem.js';
import type { SchemeSettings } from '../schemes/scheme.js';

/** Errors that are widened more than this draw a warning. */
const NOTABLE_WIDENING = 2;

/** How many rectangles of K's own grid lie along a step of the mesh, at most; 0 if K has no grid. */
export function dataPerStep(problem: Problem, resolution: number): number {
  const grid = problem.gridAt(resolution);
  const ratios = problem.beds.flatMap((bed) => {
    if (bed.kind !== 'permeability' || !bed.steps || !grid) return [];
    const widths = grid.widthsIn(bed.number);
    return bed.steps.map((step, axis) => Math.max(...widths[axis]) / step - 1e-6);
  });
  return Math.max(0, ...ratios);
}

const gridWidening = ({ beds }: Problem): number =>
  Math.max(1, ...beds.map((bed) => (bed.kind === 'permeability' && bed.cornerFactor) || 1));

/** The factor on an error estimate that takes first order for granted. */
export const cornerWidening = (problem: Problem): number =>
  Math.max(gridWidening(problem), worstBedCorner(problem).widening);

/** Any scheme sees K only at some points of each element. */
export function samplingWarnings(problem: Problem, { resolution, subdivisions }: SchemeSettings): string[] {
  const lack = dataPerStep(problem, resolution) / (subdivisions ?? 1);
  if (lack <= 1) return [];
  const otherScheme = listsBeds(problem) ? '' : ', or take the scheme msfem';
  const hint = subdivisions ? 'Raise method.subdivisions' : `Raise method.resolution${otherScheme}`;
  return [
    `The grid of K is ${Number(lack.toPrecision(2))} times finer than the scheme's, which misses its detail. ${hint}.`,
  ];
}

export function cornerWarnings(problem: Problem): string[] {
  const { widening: ofBeds, at } = worstBedCorner(problem);
  if (at && ofBeds > NOTABLE_WIDENING)
    return [
      `At ${pointText(at)} the flow squeezes through a corner between beds, where a finer mesh gains little. Any error ` +
        `estimate is widened ${Number(ofBeds.toPrecision(2))} times for that. Let the permeable parts share a side, or part them.`,
    ];
  const widening = gridWidening(problem);
  if (widening <= NOTABLE_WIDENING) return [];
  return [
    'Rectangles of high K touch only at a corner, where a finer mesh gains little. Any error estimate is widened ' +
      `${Number(widening.toPrecision(2))} times for that. The scheme taylor-hood lets too much through such a corner, ` +
      'and mixed too little: compare the two.',
  ];
}

/** A layer that falls between the nodes is missed at half the resolution too, so the error estimate cannot see it. */
export function layerWarnings(problem: Problem, { resolution, degree }: SchemeSettings): string[] {
  const { beds, flowCase } = problem;
  if (!beds.some(({ effectiveViscosity }) => effectiveViscosity)) return [];
  const { mesh, interface: pairs } = problem.meshAt(resolution);
  const coarseness = pairs.reduce((worst, [facet]) => {
    const { effectiveViscosity, number } = beds[bedNumber(mesh, facet)];
    if (!effectiveViscosity) return worst;
    const { middle, normal } = chordOf(mesh, facet);
    const K = leastEigenvalue(problem.siteAt(middle, normal, number).K.along);
    const thickness = Math.sqrt((effectiveViscosity / flowCase.fluid.viscosity) * K);
    return Math.max(worst, diameter(mesh.cells[facet.cell]) / Math.max(1, degree) / thickness);
  }, 0);
  if (coarseness <= 1) return [];
  return [
    `The mesh is ${coarseness.toPrecision(2)} times too coarse for the layer under the interface, so the slip there ` +
      'may be off by more than its error says. Refine it, or take a Darcy bed.',
  ];
}
