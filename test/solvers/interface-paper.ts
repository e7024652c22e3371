// The experiments of Vassilev, Wang and Yotov (2014). They lump the bed's mass on squares. Without sources that gives
// the same fluxes as the exact mass on right triangles, so the interface operator is the same.
import { tiledProblem } from '../../src/macro/solvers/interface-cg.js';
import { solved } from '../hybrid/tools.js';
import { checksOfPaper, knownMiss, type Check } from '../verify/check.js';
import { extremes, gap, paperProblem, regionsOf, spread, stepsTo } from './tools.js';

function problemOf(K: number) {
  const [mu, alpha] = [0.1, 0.5];
  const G = Math.sqrt(mu * K) / alpha;
  const xi = (1 - G) / (2 * (1 + G));
  const chi = (-30 * xi - 17) / 48;
  const form = {
    velocity: [
      `(2 - x) * (1.5 - y) * (y - (${xi}))`,
      `-y^3/3 + y^2 * ${(xi + 1.5) / 2} - (${1.5 * xi}) * y - 0.5 + sin(6*x)`,
    ],
    pressure: `-(sin(6*x) + (${chi})) / ${2 * K} + ${mu * (0.5 - xi)} + cos(pi*y)`,
    bedPressure: `(${-chi / (2 * K)}) * (y + 0.5)^2 - y * sin(6*x) / ${K}`,
  };
  const kinds = ['traction', 'velocity', 'traction', 'flux', 'pressure', 'pressure'];
  return paperProblem({ y: [0, 0.5, 1], viscosity: mu, mobility: K, alpha, stress: 'gradient', kinds, form });
}

const methodAt = (resolution: number, subdomains: number[]) => ({
  solver: 'interface-cg',
  degree: 1,
  resolution,
  subdomains,
  threads: 1,
});

/** Relative to the multiplier's mass matrix. */
function eigenvaluesOfTwo(problem, n: number): number[] {
  const { problem: schur } = tiledProblem(regionsOf(problem, methodAt(n, [1, 1])));
  return extremes(schur.apply, (r) => r.map((entry) => entry * n), n);
}

/** The fluid's in H¹ and L², and the bed's at the centres of the squares, where two triangles meet. */
function errorsOf(problem, flow, n: number): number[] {
  const sums = [0, 0];
  for (let square = 0; square < (n * n) / 2; square++) {
    const [x, y] = [((square % n) + 0.5) / n, (Math.floor(square / n) + 0.5) / n];
    const [a, b] = [1e-9, -1e-9].map((shift) => flow.at([x + shift, y], 'bed'));
    const { velocity, pressure } = problem.exact.at([x, y], 'bed');
    for (const k of [0, 1]) sums[0] += ((a.velocity[k] + b.velocity[k]) / 2 - velocity[k]) ** 2;
    sums[1] += ((a.pressure + b.pressure) / 2 - pressure) ** 2;
  }
  const inFluid = (field) => gap(problem.meshAt(n), flow, problem.exact, 'fluid', field);
  return [inFluid('velocity').h1, inFluid('pressure').l2, ...sums.map((sum) => Math.sqrt(sum) / n)];
}

const ERRORS = {
  'fluid velocity': 1.05e-2,
  'fluid pressure': 5.59e-4,
  'bed velocity': 3.88e-3,
  'bed pressure': 3.22e-4,
};

export async function* interfaceChecks(isQuick = false): AsyncIterable<Check> {
  const { published, closedForm, independent, consistency } = checksOfPaper('Vassilev, Wang and Yotov (2014)');
  const [problem, tight] = [await problemOf(1), await problemOf(0.01)];
  for (const [k, n] of (isQuick ? [16] : [16, 32, 64]).entries()) {
    const [name, [least, greatest]] = [`two subdomains, h = 1/${n}`, eigenvaluesOfTwo(problem, n)];
    yield published.near(`${name}: greatest eigenvalue`, greatest, [23.06, 45.32, 90.48][k], 0.01);
    yield independent.near(`${name}: least eigenvalue`, least, [4.143, 4.163, 4.168][k], 0.01);
    const printed = published.near(`${name}: least eigenvalue`, least, [4.649, 4.676, 4.683][k], 0.01);
    yield knownMiss(printed, [4.1, 4.21], 'an independent program gives 4.14 to 4.17; the cause is not known');
    yield published.within(
      `${name}: steps to 1e-6`,
      stepsTo(1e-6, solved(problem, methodAt(n, [1, 1])).history),
      [11, 17, 24][k],
      2,
    );
  }
  for (const [k, n] of (isQuick ? [8] : [8, 16, 32]).entries()) {
    const condition = spread(eigenvaluesOfTwo(tight, n));
    yield published.near(`K = 0.01, h = 1/${n}: condition number`, condition, [28.8, 33.1, 32.3][k], 0.1);
  }

  const n = isQuick ? 16 : 32;
  const flows = [8, n].map((resolution) => solved(problem, methodAt(resolution, [4, 2])));
  const [coarse, fine] = [errorsOf(problem, flows[0], 8), errorsOf(problem, flows[1], n)];
  for (const [k, [name, error]] of Object.entries(ERRORS).entries()) {
    yield closedForm.within(
      `16 subdomains: order of the ${name}`,
      Math.log(coarse[k] / fine[k]) / Math.log(n / 8),
      2,
      0.1,
    );
    // The printed errors are those at h = 1/32. The quick version scales them by h².
    yield published.withinFactor(
      `16 subdomains, h = 1/${n}: error of the ${name}`,
      fine[k],
      error * (32 / n) ** 2,
      2.5,
    );
  }
  const direct = solved(problem, { scheme: 'mixed', degree: 1, resolution: n });
  for (const region of ['fluid', 'bed']) {
    const distance = gap(problem.meshAt(8), flows[1], direct, region, 'velocity').l2;
    yield consistency.atMost(`16 subdomains: distance of the ${region}'s velocity to the direct one`, distance, 1e-7);
  }
  const tiled = (isQuick ? [8] : [8, 16, 32]).map((steps) => tiledProblem(regionsOf(problem, methodAt(steps, [4, 2]))));
  yield closedForm.near(
    '16 subdomains: floating ones',
    tiled[0].problem.subdomains.filter(({ motions }) => motions.length > 0).length,
    6,
  );
  yield closedForm.near('16 subdomains: coarse unknowns', tiled[0].coarse.size, 9);
  if (isQuick) return;
  // The paper's grows 3 to 5 times. Ours is scaled by its diagonal, which may only help.
  const conditions = tiled.slice(1).map(({ operator, coarse: { project }, problem }) => {
    const withUnitCoarse = (z) => {
      const projected = project(z);
      return operator(projected).map((entry, k) => entry + z[k] - projected[k]);
    };
    return spread(extremes(withUnitCoarse, (r) => r.slice(), problem.unknowns.length, 200));
  });
  yield consistency.atMost(
    '16 subdomains: growth of the condition number from h = 1/16 to 1/32',
    conditions[1] / conditions[0],
    5,
  );
}
