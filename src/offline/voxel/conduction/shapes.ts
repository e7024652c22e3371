// The effective conductivity of a periodic cell with exact shapes, on one grid.
import { Clusters, percolates, spanning } from '../../../geometry/clusters.js';
import { voxelCount, type Triple } from '../../../geometry/pore-image.js';
import { KCycle } from '../../../linalg/multigrid/k-cycle.js';
import { DEFAULT_MAX_ITERATIONS, type Run } from '../flow/run.js';
import { effectiveTensor, type GridTensor } from '../grid-tensors.js';
import { mutual, type GridValue } from '../grid-value.js';
import { Network, type NetworkSpace } from '../network.js';
import type { Division } from '../solid/division.js';
import { faceMeans, gridOfFaces, linkMeans, type ShapeConductor } from './cut-faces.js';
import { ERROR_MARGIN, ROUNDING } from './system.js';

/** The periodic network whose low faces have these conductivities. */
export function networkOfFaces({ shape, edges, unit }: Division, faces: Float32Array): NetworkSpace {
  const isPeriodic = [true, true, true];
  const clusters = new Clusters(gridOfFaces(shape, faces), isPeriodic);
  return { clusters, axes: [0, 1, 2], isPeriodic, spacing: edges.map((edge) => edge / unit) as Triple, faces };
}

function solvePotential(
  run: Run,
  network: Network,
  multigrid: KCycle,
  axis: number,
  tolerance: number,
  stage: string,
): GridValue & { x: Float64Array } {
  const { maxIterations = DEFAULT_MAX_ITERATIONS, onProgress } = run.options;
  const x = new Float64Array(network.size);
  let [value, solver, steps] = [Infinity, 0, 0];
  for (const norm of network.iterate(multigrid, x, network.loadOf(axis))) {
    solver = ERROR_MARGIN * norm ** 2;
    // The energy only falls, so it is refreshed only when the old one would let the solver stop.
    if (solver <= tolerance * value) value = network.energy(axis, x);
    onProgress?.({ stage, error: Math.min(1, solver / value) });
    if (solver <= tolerance * value) return { x, value, solver: solver + ROUNDING * value, grid: 0 };
    if (steps++ === maxIterations) break;
  }
  run.fail(`The solver stopped short of its tolerance (${stage}): the errors given say how far it came.`);
  return { x, value: network.energy(axis, x), solver, grid: 0 };
}

function networkConductivity(run: Run, space: NetworkSpace, tolerance: number, stage: string): GridTensor {
  const axes = run.directions;
  const open = axes.filter((axis) => percolates(space.clusters, axis));
  const network = new Network(space, spanning(...open));
  const multigrid = new KCycle(network);
  const solutions = new Array<ReturnType<typeof solvePotential>>(3);
  for (const axis of open) solutions[axis] = solvePotential(run, network, multigrid, axis, tolerance, stage);
  const volume = voxelCount(space.clusters.grid.shape);
  return effectiveTensor({ axes, open, isPeriodic: true, volume }, (i, j) => {
    const [a, b] = [solutions[i], solutions[j]];
    return i === j ? a : mutual(network.energy(i, a.x, j, b.x), a, b);
  });
}

/** The tensor by each of the two rules for cut faces, with the solver's errors only. */
export function shapeConductivity(
  run: Run,
  conductor: ShapeConductor,
  division: Division,
  tolerance: number,
  stage: string,
): GridTensor[] {
  const means = faceMeans(conductor, division);
  const rules = [means, linkMeans(conductor, division, means)];
  return rules.map((faces) => networkConductivity(run, networkOfFaces(division, faces), tolerance, stage));
}
