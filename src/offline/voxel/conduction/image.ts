// The effective conductivity of voxels that each lie in one phase.
import { Clusters, percolates, spanning, type VoxelGrid } from '../../../geometry/clusters.js';
import type { Triple } from '../../../geometry/pore-image.js';
import { DEFAULT_MAX_ITERATIONS, type Run } from '../flow/run.js';
import { sidesOf } from '../flow/staggered-grid.js';
import { effectiveTensor, type GridTensor } from '../grid-tensors.js';
import { exact, mutual, type GridValue } from '../grid-value.js';
import { conductionError } from './image-error.js';
import { ConductionSystem, ROUNDING } from './system.js';

export interface ImageConductor {
  /** The mark of a voxel is its phase, and 0 for an insulator. */
  phases: VoxelGrid;
  /** By phase. */
  conductivities: number[];
  spacing: Triple;
  isPeriodic: boolean;
  /** The voxels of the sample. */
  volume: number;
}

/** σ* = ∫ σ (eᵢ + ∇χᵢ)·(eⱼ + ∇χⱼ) / |sample| along `axes`. `name` is that of the coefficient, for messages. */
export function imageConductivity(
  run: Run,
  conductor: ImageConductor,
  axes: number[],
  tolerance: number,
  name: string,
): GridTensor {
  const { phases, spacing, isPeriodic, volume } = conductor;
  const { shape, marks } = phases;
  const { maxIterations = DEFAULT_MAX_ITERATIONS, onProgress } = run.options;
  const conducts = conductor.conductivities.length > 2 ? marks.map((phase) => Math.min(phase, 1)) : marks;
  const clusters = new Clusters({ shape, marks: conducts }, new Array<boolean>(3).fill(isPeriodic));
  const open = axes.filter((axis) => percolates(clusters, axis));
  const solved = open.filter((axis) => !isPeriodic || shape[axis] > 1);
  // The unit of conductivity is the user's, which single precision may not hold.
  const best = Math.max(...conductor.conductivities.slice(1));
  const conductivities = conductor.conductivities.map((sigma) => sigma / best);

  function solve(): (i: number, j: number) => GridValue {
    const sides = sidesOf(isPeriodic ? 'periodic' : 'sealed', -1, run.axes);
    const filter = spanning(...solved);
    const system = new ConductionSystem(run.workspace, {
      clusters,
      filter,
      sides,
      spacing,
      phases: marks,
      conductivities,
    });
    const report = (error: number): void => onProgress?.({ stage: name, error });
    const { x, energy, error } = system.solve(solved, tolerance, maxIterations, report);
    if (solved.some((axis) => !(error <= tolerance * energy[axis][axis])))
      run.fail(`The solver stopped short of its tolerance (${name}): the errors given say how far it came.`);
    const own = system.measures(x).map((measures, axis) => {
      const value = energy[axis][axis];
      return { value, solver: error + ROUNDING * value, grid: conductionError(measures) };
    });
    return (i, j) => (i === j ? own[i] : mutual(energy[i][j], own[i], own[j]));
  }

  const energyOf = solved.length > 0 ? run.workspace.scope(solve) : () => exact(0);
  // Nothing varies along a periodic axis that is one voxel long, so the phases conduct side by side.
  const sideBySide = (): GridValue => exact(marks.reduce((sum, phase) => sum + (phase && conductivities[phase]), 0));
  return effectiveTensor({ axes, open, isPeriodic, volume: volume / best }, (i, j) => {
    if (solved.includes(i) && solved.includes(j)) return energyOf(i, j);
    return i === j ? sideBySide() : exact(0);
  });
}
