// The experiments on nested iteration and on the two-grid method.
import { linearWithBubble, polynomials } from '../../src/fem/elements.js';
import { solveAtLevel } from '../../src/macro/pressure-level.js';
import { discretiseContinuously } from '../../src/macro/schemes/continuous/discretise.js';
import { factoring } from '../../src/macro/solvers/direct.js';
import { twoGrid } from '../../src/macro/solvers/two-grid.js';
import { solved } from '../hybrid/tools.js';
import { checksOfPaper, type Check } from '../verify/check.js';
import { gap, paperProblem, regionsOf, solvedWhole, stepsTo } from './tools.js';

const F = '(y + (1 - pi^2) * (y - 1)^2 / 2)';
const WAVE = {
  velocity: ['cos(pi*x) * (1 + (1 - pi^2) * (y - 1)) / pi', `sin(pi*x) * ${F}`],
  pressure: '5 * y * sin(pi*x)',
  bedPressure: 'sin(pi*x) * (2 + exp(1 - y))',
};
/** The independent errors of the coupled solution: u in H¹, p in L² and the head in H¹. */
const COUPLED = { 16: [1.436e-2, 8.3e-3, 1.239e-2], 32: [3.596e-3, 2.065e-3, 3.102e-3] };

export async function* nestedChecks(isQuick = false): AsyncIterable<Check> {
  const { independent, consistency } = checksOfPaper('Xu and Zuo (2025)');
  const problem = await paperProblem({ form: WAVE });
  const robin = { fluid: 1 / 3, bed: 1 };
  const meshes = isQuick ? [4, 8, 16] : [4, 8, 16, 32];
  const resolution = meshes.at(-1);
  const mesh = problem.meshAt(resolution);
  const forDistances = problem.meshAt(resolution / 2);
  for (const n of isQuick ? [4] : meshes) {
    const swept = solvedWhole(problem, { solver: 'robin-robin', robin, resolution: n });
    const distance = gap(problem.meshAt(4), swept, solved(problem, { resolution: n }), 'bed', 'pressure').l2;
    yield independent.within(`h = 1/${n}: sweeps to 1e-8`, stepsTo(1e-8, swept.history), n === 4 ? 25 : 23, 3);
    yield consistency.atMost(`h = 1/${n}: distance to the direct solution`, distance, 1e-6);
  }

  const nested = (levels) => solved(problem, { solver: 'nested', robin, resolution, levels, corrections: false });
  const all = nested(meshes.slice(0, -1));
  const errors = [
    gap(mesh, all, problem.exact, 'fluid', 'velocity').h1,
    gap(mesh, all, problem.exact, 'fluid', 'pressure').l2,
    gap(mesh, all, problem.exact, 'bed', 'pressure').h1,
  ];
  for (const [k, name] of ['velocity', 'pressure', 'head'].entries())
    yield independent.near(
      `levels 1/4 to 1/${resolution}: error of the ${name}`,
      errors[k],
      COUPLED[resolution][k],
      0.01,
    );
  const first = solved(problem, { solver: 'robin-robin', robin, resolution: 4 });
  yield consistency.near('sweeps on the refined levels', all.history.length - first.history.length, meshes.length - 1);

  const direct = solved(problem, { resolution });
  const [far, close] = [4, 8].map((coarse) => gap(forDistances, nested([coarse]), direct, 'fluid', 'velocity').h1);
  yield consistency.atLeast('two levels, H = 1/4: distance of the velocity', far, 5e-4);
  yield consistency.atLeast('two levels: order of that distance in H', Math.log2(far / close), 2.5);
}

/** The thesis has a broken quadratic head beside the MINI element. This one is continuous. */
const quadraticHead = (workspace, problem, { resolution }) =>
  discretiseContinuously(workspace, problem, problem.meshAt(resolution), {
    velocity: linearWithBubble(),
    pressure: polynomials(2, 1),
    bedPressure: polynomials(2, 2),
  });

export async function* twoGridChecks(): AsyncIterable<Check> {
  const { published } = checksOfPaper('Chidyagwai (2010)');
  const head = '-x^2*y + x*y + y^2';
  const form = { velocity: ['y^2 - 2*y + 2*x', 'x^2 - x - 2*y'], pressure: `${head} - 4`, bedPressure: head };
  const problem = await paperProblem({ form });
  const method = { scheme: 'mini', solver: 'two-grid', resolution: 16, coarse: 4, corrections: false };
  const { context } = regionsOf(problem, method, quadraticHead);
  const { system, flowOf } = regionsOf(problem, { resolution: 4 }, quadraticHead).context.discretisation;
  const coarse = flowOf(solveAtLevel(problem, system, factoring));
  const flow = context.discretisation.flowOf(twoGrid.multilevel.decoupled(context, coarse));
  const error = (region, field) => gap(problem.meshAt(16), flow, problem.exact, region, field);
  const name = 'two-grid, H = 1/4, h = 1/16, quadratic head';
  yield published.near(`${name}: error of ∇p in the bed`, error('bed', 'pressure').h1, 5.654e-3, 0.03);
  yield published.near(`${name}: error of p in the bed`, error('bed', 'pressure').l2, 1.213e-3, 0.03);
  yield published.near(`${name}: error of the velocity`, error('fluid', 'velocity').l2, 9.928e-4, 0.02);
  yield published.near(`${name}: error of p in the fluid`, error('fluid', 'pressure').l2, 7.708e-3, 0.05);
}
