import { assembleLoads, type KnownBlocks } from '../../fem/assemble.js';
import { load } from '../../fem/forms.js';
import { value } from '../../fem/operators.js';
import type { Workspace } from '../../kernels/dense.js';
import { DirectSolver } from '../../linalg/direct/solver.js';
import { dot } from '../../linalg/vector.js';
import type { BedMesh } from './bed-mesh.js';
import type { Flows, Functional } from './functional.js';
import { stokesSystem } from './stokes.js';

export type CellFlows = Flows<'K11' | 'K12' | 'K22'>;

/**
 * The periodic cell problems −Δwʲ + ∇πʲ = eⱼ, and Kᵢⱼ = ∫wᵢʲ / |cell|. The part of a force that points where the
 * pores are blocked is a gradient, and moves nothing; it is left out, so that K is exactly zero there.
 */
export function solveCellProblems(workspace: Workspace, bed: BedMesh, degree: number, known: KnownBlocks): CellFlows {
  const { mesh, anchors, projector } = bed.unitCell;
  const { space, velocity, pressure, fluid, matrix, fixed } = stokesSystem(workspace, mesh, degree, known);
  for (const cell of anchors) fixed[pressure.unknown(cell, 0)] = 1;
  const forces = assembleLoads(
    workspace,
    space,
    projector.map((force) => load(fluid, value(velocity), force)),
  );
  const solutions = workspace.scope(() => {
    const solver = new DirectSolver(matrix, fixed);
    return forces.map((force) => solver.solve(force));
  });

  const [width, height] = bed.outline.size;
  const factor = 1 / (width * height);
  const entry = (i: number, j: number): Functional => ({
    value: factor * dot(forces[i], solutions[j].values),
    rounding: factor * Math.abs(dot(forces[i], solutions[j].uncertainty)),
    pair: [i, j],
    factor,
  });
  const flows = solutions.map((solution) => solution.values);
  return { space, matrix, flows, functionals: { K11: entry(0, 0), K12: entry(0, 1), K22: entry(1, 1) } };
}
