// The experiments of the papers on Robin–Robin and Neumann–Neumann coupling. Values called independent are from
// another program that was written from the papers.
import { conjugateGradients } from '../../src/linalg/krylov.js';
import { methodFor } from '../../src/macro/method.js';
import { solveWith } from '../../src/macro/solve.js';
import { History } from '../../src/macro/solvers/solver.js';
import { neumannPreconditioner, optimalWeights, pressureProblem } from '../../src/macro/solvers/neumann-neumann.js';
import { closedForm as closedFormPair, reduction, reductions, searched } from '../../src/macro/solvers/robin.js';
import { solved } from '../hybrid/tools.js';
import { checksOfPaper, knownMiss, type Check } from '../verify/check.js';
import {
  extremes,
  firstResidual,
  gap,
  OPEN_SIDES,
  paperProblem,
  regionsOf,
  solvedWhole,
  spread,
  stepsTo,
  workspace,
} from './tools.js';

const ZERO = { at: () => ({ velocity: [0, 0], pressure: 0 }) };

export async function* miniChecks(isQuick = false): AsyncIterable<Check> {
  const { published, consistency } = checksOfPaper('Hong et al. (2024)');
  const problem = await paperProblem({ mobility: 1 / (2 * Math.sqrt(0.76)), lid: ['sin(pi*x)', 0] });
  const reference = solved(problem, { resolution: 32 });
  const errors = [
    [4, 6.07e-2, 1.67],
    [8, 1.8e-2, 0.944],
  ];
  for (const [resolution, l2, h1] of errors.slice(0, isQuick ? 1 : 2)) {
    const ours = gap(
      problem.meshAt(isQuick ? 12 : 32),
      solved(problem, { scheme: 'mini', resolution }),
      reference,
      'fluid',
      'velocity',
    );
    yield published.near(`mini, h = 1/${resolution}: L² error of the velocity`, ours.l2, l2, 0.02);
    yield published.near(`mini, h = 1/${resolution}: H¹ error of the velocity`, ours.h1, h1, 0.02);
  }

  const method = { scheme: 'mini', resolution: isQuick ? 8 : 16 };
  const sweeping = (fluid, bed, maxIterations) =>
    solvedWhole(problem, { ...method, solver: 'robin-robin', robin: { fluid, bed }, maxIterations });
  const [direct, mesh] = [solved(problem, method), problem.meshAt(method.resolution)];
  const distance = (flow) =>
    gap(mesh, flow, direct, 'bed', 'pressure').l2 / gap(mesh, direct, ZERO, 'bed', 'pressure').l2;
  yield consistency.atMost('γ = (0.1, 1): distance of the head after 30 sweeps', distance(sweeping(0.1, 1, 30)), 1e-8);
  if (!isQuick)
    yield consistency.atLeast(
      'γ = (1, 1): sweeps to 1e-8, counted up to 401',
      Math.min(401, stepsTo(1e-8, sweeping(1, 1, 401).history)),
      401,
    );
  const { failure } = solveWith(
    problem,
    methodFor(problem, { ...method, solver: 'robin-robin', robin: { fluid: 1, bed: 0.1 } } as never),
    workspace,
  );
  yield consistency.near('γ = (1, 0.1): reported as diverging', Number(/diverges/.test(failure)), 1);
}

/** It meets all three conditions on y = 1. */
const polynomialFlow = (mu: number, K: number) => ({
  velocity: [Math.sqrt(mu * K), 'x'],
  pressure: `${2 * mu} * (x + y - 1) + ${1 / (3 * K)}`,
  bedPressure: `(-x*(y - 1) + y^3/3 - y^2 + y) / ${K} + ${2 * mu} * x`,
});

/** μ, K, the rule, γf, γp, and the steps to 1e-9. */
const ROBIN_TABLE = [
  [1, 1, 'max-line', 0.2703, 36.6256, 7],
  [1, 1, 'max-hyperbola', 0.1618, 12.3606, 8],
  [1, 1, 'mean-line', 0.1014, 143.3135, 6],
  [1, 1, 'mean-hyperbola', 0.0363, 55.112, 7],
  [1, 1e-6, 'max-line', 5.6434e4, 171.6983, 18],
  [1, 1e-6, 'max-hyperbola', 1.9245e4, 103.9255, 21],
  [1, 1e-6, 'mean-line', 5.6434e4, 171.6983, 18],
  [1, 1e-6, 'mean-hyperbola', 1.9245e4, 103.9255, 21],
  [0.1, 1e-4, 'max-line', 595.3315, 16.9741, 31],
  [0.1, 1e-4, 'max-hyperbola', 207.9411, 9.6181, 33],
  [0.1, 1e-4, 'mean-line', 533.349, 17.3656, 31],
  [0.1, 1e-4, 'mean-hyperbola', 192.4455, 10.3926, 33],
] as const;

export async function* optimizedRobinChecks(isQuick = false): AsyncIterable<Check> {
  const { published, closedForm, consistency } = checksOfPaper('Liu et al. (2022)');
  const wavesOf = (viscosity, mobility) => ({ viscosity, mobility, low: Math.PI, high: 32 * Math.PI });
  const problemOf = (viscosity, mobility) =>
    paperProblem({ viscosity, mobility, form: polynomialFlow(viscosity, mobility) });
  const solver = 'optimized-robin';
  for (const [row, [mu, K, rule, fluid, bed, steps]] of ROBIN_TABLE.entries()) {
    const [name, ours] = [`μ = ${mu}, K = ${K}, ${rule}`, searched(rule, wavesOf(mu, K))];
    yield published.within(`${name}: γf`, ours.fluid, fluid, fluid > 1e4 ? 0.5 : 5e-5);
    yield published.within(`${name}: γp`, ours.bed, bed, 5e-5);
    if (isQuick && row > 0) continue;
    const { history } = solvedWhole(await problemOf(mu, K), { solver, rule, resolution: 32 });
    yield published.within(`${name}: steps of Orthodir`, stepsTo(1e-9, history), steps, K === 1 ? 1 : 3);
  }
  const problem = await problemOf(1, 1e-2);
  for (const resolution of isQuick ? [8] : [8, 32]) {
    const flows = [solved(problem, { solver, resolution }), solved(problem, { resolution })] as const;
    const gaps = [
      gap(problem.meshAt(8), ...flows, 'fluid', 'velocity'),
      gap(problem.meshAt(8), ...flows, 'bed', 'pressure'),
    ];
    yield consistency.atMost(
      `K = 0.01, h = 1/${resolution}: distance to the direct solution`,
      Math.hypot(...gaps.map(({ l2 }) => l2)),
      1e-7,
    );
  }
  const [waves, pair] = [wavesOf(1, 1), closedFormPair(wavesOf(1, 1))];
  yield closedForm.near('closed form: γf', pair.fluid, 0.16223, 1e-4);
  yield closedForm.near('closed form: γp', pair.bed, 12.329, 1e-4);
  yield closedForm.near(
    'closed form: ρ(m₀)/ρ(m₁)',
    reduction(waves, pair, waves.low) / reduction(waves, pair, waves.high),
    1,
    1e-12,
  );
  for (const [mu, K] of [0, 4, 8].map((row) => ROBIN_TABLE[row])) {
    const largest = (rule) => reductions(wavesOf(mu, K), searched(rule, wavesOf(mu, K))).max;
    yield consistency.atMost(
      `μ = ${mu}, K = ${K}: largest ρ, line over hyperbola`,
      largest('max-line') / largest('max-hyperbola'),
      1,
    );
  }
}

/** μ, η, af on the coarsest and the finest mesh, ap on the finest, and the steps on each mesh. */
const NEUMANN_TABLE = [
  [10, 4e-10, 9.97e-12, 6.38e-10, 0.999, [2, 2, 3, 3]],
  [1, 4e-7, 9.96e-8, 5.78e-6, 0.906, [3, 4, 4, 5]],
  [10, 4e-9, 9.97e-10, 6.32e-8, 0.99, [3, 3, 3, 4]],
  [0.5, 4e-8, 2.49e-10, 1.59e-8, 0.995, [2, 3, 3, 4]],
] as const;
const NEUMANN_MESHES = [5, 10, 20, 40];

/** Conjugate gradients on the interface, with a preconditioner of the regions. */
function interfaceRun(problem, resolution: number, preconditionerOf) {
  const regions = regionsOf(problem, { solver: 'neumann-neumann', resolution });
  const [{ trace }, schur, precondition] = [regions, pressureProblem(regions), preconditionerOf(regions)];
  const [history, x] = [new History({}), new Float64Array(trace.length)];
  history.follow(conjugateGradients(schur.apply, precondition)(x, schur.mismatch(x, firstResidual(regions))), 1e-9);
  return {
    steps: history.residuals.length,
    condition: () => spread(extremes(schur.apply, precondition, trace.length)),
  };
}

/** The paper has biquadratic elements on squares. Squares cut in four have the same symmetry. */
export async function* neumannChecks(isQuick = false): AsyncIterable<Check> {
  const { published, closedForm, independent, consistency } = checksOfPaper('Discacciati and Robinson');
  const wavesOf = (viscosity, mobility, h) => ({ viscosity, mobility, low: 2 * Math.PI, high: (2 * Math.PI) / h });
  const problemOf = (viscosity, mobility) =>
    paperProblem({
      width: 0.5,
      y: [0.5, 1, 1.5],
      viscosity,
      mobility,
      kinds: OPEN_SIDES,
      cut: 'crossed',
      form: polynomialFlow(viscosity, mobility),
    });
  const meshes = NEUMANN_MESHES.slice(0, isQuick ? 2 : 4);
  for (const [mu, eta, coarsest, finest, ofBed, counts] of NEUMANN_TABLE) {
    const name = `μ = ${mu}, η = ${eta}`;
    yield published.near(`${name}: af, h = 0.1`, optimalWeights(wavesOf(mu, eta, 0.1)).fluid, coarsest, 0.005);
    yield published.near(`${name}: af, h = 0.0125`, optimalWeights(wavesOf(mu, eta, 0.0125)).fluid, finest, 0.005);
    yield published.near(`${name}: ap, h = 0.0125`, optimalWeights(wavesOf(mu, eta, 0.0125)).bed, ofBed, 0.005);
    if (isQuick && mu !== 1) continue;
    const problem = await problemOf(mu, eta);
    for (const [k, resolution] of meshes.entries()) {
      const { history } = solved(problem, { solver: 'neumann-neumann', resolution });
      yield published.within(`${name}, h = ${0.5 / resolution}: steps`, stepsTo(1e-9, history), counts[k], 1.01);
    }
    const [coarse, fine] = [5, 10].map((resolution) => interfaceRun(problem, resolution, () => (r) => r).steps);
    const reason =
      "our interface unknowns are pressures, not velocities, and the paper's outer conditions are not given";
    yield knownMiss(published.within(`${name}: plain steps at h = 0.1`, coarse, 12, 1.01), [8, 10], reason);
    yield knownMiss(published.within(`${name}: plain steps at h = 0.05`, fine, 17, 1.01), [12, 21], reason);
    yield consistency.atLeast(`${name}: plain steps at h = 0.05, against those at 0.1`, fine, coarse + 1);
    const flows = ['neumann-neumann', 'direct'].map((solver) => solved(problem, { solver, resolution: 10 }));
    const gaps = [0.1, 0.2, 0.3, 0.4, 0.5]
      .map((x) => flows.map(({ at }) => at([x, 1]).velocity[1]))
      .map(([a, b]) => a / b - 1);
    yield consistency.atMost(`${name}: distance of v·n to the direct solution`, Math.max(...gaps.map(Math.abs)), 1e-6);
  }

  const { low, high } = wavesOf(1, 4e-7, 0.0125);
  const { fluid, bed } = optimalWeights(wavesOf(1, 4e-7, 0.0125));
  for (const [k, sign] of [low, Math.sqrt(low * high), high].map((k, place) => [k, place === 1 ? 1 : -1])) {
    const rho = 1 - bed * (1 + 8e-7 * k * k) - fluid * (1 + 1 / (8e-7 * k * k));
    yield closedForm.within(`μ = 1, η = 4e-7: ${sign < 0 ? '−' : ''}ρ(${k.toFixed(1)})`, sign * rho, 0.0893, 1e-4);
  }

  const problem = await problemOf(1, 1e-2);
  for (const [k, resolution] of meshes.slice(0, 3).entries()) {
    const name = `η = 0.01, h = ${0.5 / resolution}`;
    const both = interfaceRun(problem, resolution, neumannPreconditioner);
    const half = interfaceRun(problem, resolution, (regions) =>
      neumannPreconditioner(regions, () => ({ fluid: 0, bed: 1 })),
    );
    yield independent.within(`${name}: steps`, both.steps, [10, 12, 14][k], 2);
    yield independent.near(`${name}: condition number`, both.condition(), [4.86, 5.46, 5.81][k], 0.05);
    yield consistency.atLeast(
      `${name}: steps with one half of the preconditioner`,
      half.steps,
      both.steps + Math.min(k, 1) * 5,
    );
  }
}
