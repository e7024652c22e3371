// The examples of Hong, Zhang, Zhao and Zheng (2024).
import { modelOf } from '../../src/api/model.js';
import { polynomials } from '../../src/fem/elements.js';
import { readCase } from '../../src/input/case/read.js';
import { Workspace } from '../../src/kernels/dense.js';
import { gridMesh } from '../../src/macro/meshes/grid-mesh.js';
import { solveAtLevel } from '../../src/macro/pressure-level.js';
import type { Problem } from '../../src/macro/problem.js';
import { discretiseContinuously } from '../../src/macro/schemes/continuous/discretise.js';
import { layoutOf } from '../../src/macro/schemes/multiscale/method.js';
import { solveProblem } from '../../src/macro/solve.js';
import { factoring } from '../../src/macro/solvers/direct.js';
import { buildOnThisThread } from '../../src/offline/multiscale/job.js';

export const HONG_CASE = 'examples/oscillating-bed.yaml';

/** Example 1, unless another K is given. */
export async function hongProblem(period: number, permeability?: string | number | number[][]) {
  const { description } = await readCase(HONG_CASE);
  const bed = { top: 1, permeability: permeability ?? description.bed?.permeability };
  const given = await readCase({ ...description, constants: { period }, bed });
  return (await modelOf(given)).problem();
}

/** Ordinary elements that resolve K. To save time, the fluid's rows grow with their distance from the bed. */
export function resolvedFlow(problem: Problem, resolution: number, degree: number) {
  const grid = problem.gridAt(resolution);
  if (!grid) throw new Error('The domain is made of boxes.');
  const y = grid.axes[1];
  const kept = y.lines.filter((_, line) => line <= resolution + 2 || line % (resolution / 16) === 0);
  grid.axes[1] = { ...y, lines: kept, widths: kept.slice(1).map((line, k) => line - kept[k]) };
  const mesh = gridMesh(grid, problem.flowCase.boundary.length);
  // Equal cells share their integrals, and the fluid's are no longer equal.
  for (const cell of mesh.mesh.cells) cell.original = undefined;
  const elements = { velocity: polynomials(2, 2), pressure: polynomials(2, 1), bedPressure: polynomials(2, degree) };
  const { system, flowOf } = discretiseContinuously(new Workspace(), problem, mesh, elements);
  return flowOf(solveAtLevel(problem, system, factoring));
}

/** A Fibonacci lattice on the unit square. It shares no period with a mesh or with K. */
export const LATTICE = Array.from({ length: 10946 }, (_, k) => [
  (k + 0.41) / 10946,
  (((k * 6765) % 10946) + 0.27) / 10946,
]);

const STEP = 1e-8;

/** The head and its gradient, at each point of the lattice. */
export function samples(flow): number[][] {
  const at = (x: number, y: number): number => flow.at([x, y], 'bed').pressure;
  return LATTICE.map(([x, y]) => {
    const here = at(x, y);
    return [here, (at(x + STEP, y) - here) / STEP, (at(x, y + STEP) - here) / STEP];
  });
}

/** The norms of a difference of samples. */
export function errorsOf(ours: number[][], reference: number[][]) {
  const [value, byX, byY] = [0, 1, 2].map(
    (entry) => ours.reduce((sum, sample, k) => sum + (sample[entry] - reference[k][entry]) ** 2, 0) / LATTICE.length,
  );
  return { L2: Math.sqrt(value), H1: Math.sqrt(value + byX + byY) };
}

/** For a uniform tensor: the largest corrector, or the largest change of the tensor in the coarse matrix. */
export async function departureFromLinear(oversampling: number) {
  const K = [2, 0.7, 0.7, 1];
  const problem = await hongProblem(1, [K.slice(0, 2), K.slice(2)]);
  const layout = layoutOf(problem, { resolution: 4, degree: 0, subdivisions: 6, oversampling });
  const { correctors, effective } = buildOnThisThread(new Workspace(), layout, () => K);
  return Math.max(...correctors.map(Math.abs), ...effective.map((entry, k) => Math.abs(entry - K[k % 4])));
}

/** The basis functions sum to the head that is 1 at every vertex. */
export async function departureFromUnity() {
  const { description } = await readCase(HONG_CASE);
  const boundary = ['top', 'bottom'].map((side) => ({ side, pressure: 1 }));
  const problem = (await modelOf(await readCase({ ...description, boundary }))).problem();
  const flow = solveProblem(problem, { scheme: 'msfem', resolution: 4, subdivisions: 8 });
  return Math.max(...flow.fields().data[1].values.map((pressure) => Math.abs(pressure - 1)));
}
