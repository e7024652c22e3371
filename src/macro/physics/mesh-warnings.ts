// What a mesh may miss of a bed: the detail of a grid of K, and the layer under a Brinkman interface.
import { dot } from '../../linalg/vector.js';
import type { Facet, Mesh } from '../../mesh/mesh.js';
import { leastEigenvalue } from '../laws/coefficients.js';
import { bedNumber, chordOf } from '../meshes/coupled-mesh.js';
import type { Problem } from '../problem.js';
import type { SchemeSettings } from '../schemes/scheme.js';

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

/** The thickness of the layer under a facet of the interface, in which a Brinkman bed's flow adjusts; else undefined. */
export function brinkmanLayer(problem: Problem, mesh: Mesh, bedSide: Facet): number | undefined {
  const { effectiveViscosity, number } = problem.beds[bedNumber(mesh, bedSide)];
  if (!effectiveViscosity) return undefined;
  const { middle, normal } = chordOf(mesh, bedSide);
  const K = leastEigenvalue(problem.siteAt(middle, normal, number).K.along);
  return Math.sqrt((effectiveViscosity / problem.flowCase.fluid.viscosity) * K);
}

/** A layer that falls between the nodes is missed at half the resolution too, so the error estimate cannot see it. */
export function layerWarnings(problem: Problem, { resolution, degree }: SchemeSettings): string[] {
  if (!problem.beds.some(({ effectiveViscosity }) => effectiveViscosity)) return [];
  const { mesh, interface: pairs } = problem.meshAt(resolution);
  const coarseness = pairs.reduce((worst, [facet]) => {
    const { middle, normal } = chordOf(mesh, facet);
    const depth = dot(normal, middle) - dot(normal, mesh.cells[facet.cell].corners[facet.index]);
    return Math.max(
      worst,
      (Math.SQRT2 * depth) / Math.max(1, degree) / (brinkmanLayer(problem, mesh, facet) ?? Infinity),
    );
  }, 0);
  if (coarseness <= 1) return [];
  return [
    `The mesh is ${coarseness.toPrecision(2)} times too coarse for the layer under the interface, so the slip there ` +
      'may be off by more than its error says. Refine it, or take a Darcy bed.',
  ];
}
