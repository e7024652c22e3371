// The experiments of the papers behind hdiv-hdg and edg-hdg. Their meshes are not known, so their errors are met to a
// factor; the tighter values are from an independent program, on squares cut by parallel diagonals.
import { readCase } from '../../src/input/case/read.js';
import { Problem } from '../../src/macro/problem.js';
import { ERROR_NAMES, errorsOf, ManufacturedProblem, ordersOf } from '../manufactured/problem.js';
import { writeMesh } from '../macro/write-mesh.js';
import { checksOf, checksOfPaper, type Check } from '../verify/check.js';
import { largestDivergence, largestImbalance, largestJump } from './conservation.js';
import { NO_DEFECTS, readOnMesh, solved } from './tools.js';

const SIDES = ['top', 'left-fluid', 'right-fluid', 'left-bed', 'right-bed', 'bottom'];
const squares = (n: number) => (path: string) => writeMesh(path, { steps: [n, n], map: (s, t) => [s, t] });

/** The closed form that the three papers share, over the unit square. The mobility is K/μ. */
export async function exponentialFlow(n: number, viscosity = 1, mobility = 1, bed = {}) {
  const K = viscosity * mobility;
  const { flowCase } = await readOnMesh(squares(n), {
    fluid: { viscosity },
    bed: { permeability: K, ...bed },
    boundary: SIDES.map((tag) => ({ tag, velocity: [0, 0] })),
  });
  const wave = 'cos(pi*x) * exp(y/2) / pi';
  const form = {
    velocity: ['-sin(pi*x) * exp(y/2) / (2*pi^2)', wave],
    pressure: `${(K - 2) / mobility} * ${wave}`,
    bedPressure: `${-2 / mobility} * ${wave}`,
    permeability: [
      [K, 0],
      [0, K],
    ],
  };
  const alpha = (Math.sqrt(K) * (1 + 4 * Math.PI ** 2)) / 2;
  return new ManufacturedProblem(flowCase, undefined, { law: 'saffman', alpha }, form, NO_DEFECTS);
}

/** The L² errors of `ERROR_NAMES`. Each region has the area 1/2. */
export const normsOf = (solution) =>
  errorsOf(solution, solution.problem.exact, 2 * solution.method.degree + 2).map((error) => error * Math.SQRT1_2);

export function* conservation({ atMost }: ReturnType<typeof checksOf>, solution, limit: number) {
  const name = `${solution.method.scheme}, degree ${solution.method.degree}`;
  yield atMost(`${name}: divergence in the fluid`, largestDivergence(solution, ['fluid']), limit);
  yield atMost(`${name}: a cell's outflow less its source, over its area`, largestImbalance(solution), limit);
  yield atMost(`${name}: jump of v·n`, largestJump(solution), limit);
}

/** By degree: a mesh, and its errors of the velocity in the fluid and in the bed. */
const HDIV_ERRORS = [
  { degree: 1, n: 16, recomputed: [3.547e-4, 3.131e-3], paper: [4.792e-4, 2.834e-3] },
  { degree: 2, n: 16, recomputed: [7.637e-6, 3.627e-5], paper: [4.504e-6, 5.148e-5] },
  { degree: 3, n: 8, recomputed: [1.552e-6, 6.778e-6], paper: [1.59e-6, 3.851e-6] },
];

export async function* hdivHdgChecks(isQuick = false): AsyncIterable<Check> {
  const { published, closedForm, independent, consistency } = checksOfPaper('Fu and Lehrenfeld (2018)');
  const scheme = 'hdiv-hdg';
  for (const { degree, n, recomputed, paper } of HDIV_ERRORS.slice(isQuick ? 2 : 0)) {
    const meshes = isQuick ? [4, 8] : [8, 16];
    const errors = [];
    for (const steps of meshes) errors.push(normsOf(solved(await exponentialFlow(steps), { scheme, degree })));
    for (const region of [0, 1]) {
      const name = `${scheme}, degree ${degree}, ${ERROR_NAMES[2 * region]}`;
      const ours = errors[meshes.indexOf(n)][2 * region];
      yield closedForm.within(`${name}: order`, ordersOf(errors[0], errors[1])[2 * region], degree + 1, 0.2);
      yield independent.near(`${name}: error at h = 1/${n}`, ours, recomputed[region], 0.05);
      yield published.withinFactor(`${name}: error at h = 1/${n}`, ours, paper[region], 3);
    }
  }

  const [plain, pushed] = [await exponentialFlow(4), await exponentialFlow(4)];
  const [fx, fy] = plain.flowCase.loads.force;
  // The gradient of 1000 (y − 1/2) x³.
  pushed.flowCase.loads.force = [
    (at) => fx(at) + 3000 * (at[1] - 0.5) * at[0] ** 2,
    (at) => fy(at) + 1000 * at[0] ** 3,
  ];
  for (const degree of isQuick ? [1] : [1, 2, 3]) {
    const [solution, other] = [plain, pushed].map((problem) => solved(problem, { scheme, degree }));
    yield* conservation(consistency, solution, 1e-10);
    const [inFluid, , inBed] = errorsOf(other, solution);
    yield consistency.atMost(
      `${scheme}, degree ${degree}: what a gradient force moves`,
      Math.max(inFluid, inBed),
      1e-8,
    );
  }
}

/** A stream over a patchy bed. The paper's κ is K/μ, and its friction is 0.5/√κ. */
async function streamOutflow(resolution: number): Promise<number> {
  const { flowCase } = await readCase({
    domain: { x: [0, 1], y: [0, 1] },
    fluid: { viscosity: 0.1 },
    bed: {
      permeability: '70 * (1 + 0.5*(sin(10*pi*x)*cos(20*pi*y^2) + cos(6.4*pi*x)^2*sin(9.2*pi*y))) + 10',
      top: 0.5,
    },
    boundary: [
      { side: 'left', range: [0.5, 1], velocity: ['y * (1.5 - y) / 5', 0] },
      { side: 'right', range: [0.5, 1], traction: [0, 0] },
      { side: 'bottom', pressure: -0.05 },
      { side: 'top', slip: true },
    ],
  });
  const problem = new Problem(flowCase, undefined, { law: 'saffman', alpha: 0.5 / Math.sqrt(0.1) });
  const { pieces } = solved(problem, { scheme: 'edg-hdg', degree: 3, resolution }).balance;
  return pieces[1] + pieces[2];
}

export async function* edgHdgChecks(isQuick = false): AsyncIterable<Check> {
  const { published, closedForm, independent, consistency } = checksOfPaper('Cesmelioglu, Rhebergen and Wells (2020)');
  const method = { scheme: 'edg-hdg', degree: 3 };
  const errorsAt = async (n: number, ...fluid: number[]) => normsOf(solved(await exponentialFlow(n, ...fluid), method));
  const errors = await errorsAt(8);
  const orders = isQuick ? ordersOf(await errorsAt(4), errors) : ordersOf(errors, await errorsAt(16));
  for (const [k, quantity] of ERROR_NAMES.entries()) {
    const name = `edg-hdg, degree 3, ${quantity}`;
    const [recomputed, paper] = [[1.8e-6, 2.7e-4, 6.78e-6, 5.38e-5][k], [1.7e-6, 2.9e-4, 3.1e-6, 3.5e-5][k]];
    yield closedForm.atLeast(`${name}: order`, orders[k], k % 2 ? 2.8 : 3.8);
    yield independent.near(`${name}: error on 128 cells`, errors[k], recomputed, 0.1);
    yield published.withinFactor(`${name}: error on 128 cells, for the paper's 152`, errors[k], paper, 3);
  }

  const others = [
    await errorsAt(8, 1e-6, 1e3),
    ...(isQuick ? [] : [await errorsAt(8, 1e-6, 1), await errorsAt(8, 1, 1e3)]),
  ];
  for (const k of [0, 2]) {
    const all = [errors, ...others].map((list) => list[k]);
    yield consistency.atMost(
      `edg-hdg, ${ERROR_NAMES[k]}: spread over μ and κ`,
      Math.max(...all) / Math.min(...all),
      1.3,
    );
  }
  yield independent.near('edg-hdg, fluid pressure at μ = 1e-6, κ = 1e3', others[0][1], 6.9e-8, 0.1);

  const coarse = await exponentialFlow(4);
  const solution = solved(coarse, method);
  yield* conservation(consistency, solution, 1e-10);
  const [V, E] = [5 * 3, 4 * 3 + 5 * 2 + 4 * 2];
  const saved = solved(coarse, { ...method, scheme: 'hdg' }).unknowns - solution.unknowns;
  yield closedForm.near(
    'edg-hdg: unknowns fewer than hdg, 2(k + 1)E − 2(V + (k − 1)E)',
    saved,
    8 * E - 2 * (V + 2 * E),
  );
  yield closedForm.near(
    'edg-hdg: outflow of a stream over a patchy bed',
    await streamOutflow(isQuick ? 6 : 54),
    13 / 240,
    1e-9,
  );
}
