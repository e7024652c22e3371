// Whole studies of coupled flows.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runStudy } from '../../dist/index.js';
import { runJob } from '../../src/api/study/run.js';
import { gather } from '../../src/study/results/gather.js';
import { jobsOf, planStudy } from '../../src/study/plan/plan.js';
import { readStudy } from '../../src/study/plan/read.js';
import { RunStore } from '../../src/study/runs/store.js';
import { LAWS } from '../../src/macro/laws/laws.js';
import { checksOfPaper, knownMiss, type Check } from './check.js';
import { scratchFolder } from './programs.js';
import { KROEKER, YANG } from './uncertainty.js';

// The paper has the bed above the fluid, so y is mirrored here.
const WAVE = '(2 - pi*sin(pi*x))';
const HEAD = `${WAVE}*(y + cos(pi*(1 + y)))`;
const VELOCITY = ['x^2*y^2 + exp(y)', `-2*x*y^3/3 - ${WAVE}`];
const CASE = {
  domain: { x: [0, 1], y: [-0.75, 0.25] },
  fluid: {
    viscosity: 1,
    force: [
      '-2*x^2 - 2*y^2 - exp(y) + pi^2*cos(pi*x)*cos(2*pi*y)',
      `4*x*y + pi^3*sin(pi*x) + 2*pi*${WAVE}*sin(2*pi*y)`,
    ],
  },
  bed: { permeability: 1, top: 0, source: `-pi^3*sin(pi*x)*(y + cos(pi*(1 + y))) + pi^2*${WAVE}*cos(pi*(1 + y))` },
  interface: { law: 'beavers-joseph', alpha: 1 },
  boundary: [
    { side: 'top', velocity: VELOCITY },
    { side: 'bottom', pressure: HEAD },
    ...['left', 'right'].flatMap((side) => [
      { side, range: [0, 0.25], velocity: VELOCITY },
      { side, range: [-0.75, 0], pressure: HEAD },
    ]),
  ],
  method: { resolution: 16, estimate: false },
};

const POINTS = 100;
const FLOW = { run: 'solve', outputs: ['fields.u', 'fields.v'], fields: { points: [POINTS, POINTS] } } as const;
const placeOf = (column: number, row: number) => [(column + 0.5) / POINTS, (row + 0.5) / POINTS - 0.75];

/** By the midpoint rule. */
function integral(region: 'fluid' | 'bed', valueAt: (column: number, row: number) => number): number {
  let sum = 0;
  for (let row = 0; row < POINTS; row++) {
    if (placeOf(0, row)[1] > 0 !== (region === 'fluid')) continue;
    for (let column = 0; column < POINTS; column++) sum += valueAt(column, row) / POINTS ** 2;
  }
  return sum;
}

function exactFlow([x, y]: number[]) {
  const wave = 2 - Math.PI * Math.sin(Math.PI * x);
  const p = y > 0 ? -wave * Math.cos(2 * Math.PI * y) : wave * (y + Math.cos(Math.PI * (1 + y)));
  return { u: x * x * y * y + Math.exp(y), v: (-2 * x * y ** 3) / 3 - wave, p };
}

async function* orders(): AsyncIterable<Check> {
  using folder = scratchFolder();
  const { rows } = await runStudy(
    { ...FLOW, input: CASE, vary: { 'method.resolution': [16, 32] } },
    { out: folder.path },
  );
  const flows = rows.map(
    ({ key }) => JSON.parse(readFileSync(join(folder.path, 'runs', `${key}.json`), 'utf8')).fields,
  );
  for (const [name, region, keys, expected, atSixteen] of [
    ['velocity', 'fluid', ['u', 'v'], 3, 4.8e-5],
    ['head', 'bed', ['p'], 3, 1.46e-4],
    ['pressure', 'fluid', ['p'], 2, 4.6e-3],
  ] as const) {
    const [coarse, fine] = flows.map((flow) =>
      Math.sqrt(
        integral(
          region,
          (i, j) => Math.hypot(...keys.map((key) => flow[key][j][i] - exactFlow(placeOf(i, j))[key])) ** 2,
        ),
      ),
    );
    const tolerance = Math.floor(200 / expected) / 1000;
    yield {
      kind: 'closed form',
      source: `A problem of ${YANG}`,
      quantity: `K = 1: order of the ${name}`,
      expected,
      ours: Math.log2(coarse / fine),
      tolerance,
    };
    yield {
      kind: 'independent',
      source: `${YANG}, recomputed`,
      quantity: `K = 1: error of the ${name} at h = 1/16`,
      expected: atSixteen,
      ours: coarse,
      tolerance: 0.25,
    };
  }
}

/**
 * The paper holds the slip length √K/α at 1 while K varies along the interface, which a case file cannot say. So the
 * study runs in this process, under a law that is changed for it.
 */
async function atUnitSlipLength(study) {
  using folder = scratchFolder();
  const [plan, store] = [await planStudy(await readStudy(study)), new RunStore(folder.path)];
  const law = LAWS['beavers-joseph'];
  const tangential = { slip: 1, bedSlip: -1, shear: -1 };
  LAWS['beavers-joseph'] = { ...law, conditions: (site) => ({ ...law.conditions(site), tangential }) };
  try {
    store.prepare();
    for (const job of jobsOf(plan)) await runJob({ job, store: store.folder, threads: 1 });
  } finally {
    LAWS['beavers-joseph'] = law;
  }
  return gather(plan, store, new Map());
}

export async function* randomConductivity(): AsyncIterable<Check> {
  yield* orders();
  const shape = { correlationLength: 1 / 64, covariance: 'gaussian', along: 'x', terms: 5, coefficients: 'uniform' };
  const vary = { 'bed.permeability': { field: { minimum: 0.5, median: Math.E, sigma: 1, ...shape } } };
  const { statistics } = await atUnitSlipLength({ ...FLOW, input: CASE, vary, method: 'sparse-grid' });
  const [u, v] = FLOW.outputs.map((output) => statistics[output]);
  for (const [region, norm, variance, tolerance] of [
    ['fluid', 0.751, 1e-3, 0.1],
    ['bed', 8.827, 2.985, 0.02],
  ] as const) {
    const source = `${YANG}, recomputed`;
    const ours = Math.sqrt(integral(region, (i, j) => u.mean[j][i] ** 2 + v.mean[j][i] ** 2));
    yield {
      kind: 'independent',
      source,
      quantity: `random K: norm of the mean velocity in the ${region}`,
      expected: norm,
      ours,
      tolerance: 0.005,
    };
    const spread = integral(region, (i, j) => u.variance[j][i] + v.variance[j][i]);
    yield {
      kind: 'independent',
      source,
      quantity: `random K: integral of its variance in the ${region}`,
      expected: variance,
      ours: spread,
      tolerance,
    };
  }
}

/** Tables 6 and 7, at degree 2: the averaged total indices of α, γ, k and h. */
const TOTAL_INDICES = { u: [1.06e-3, 0.436, 0.118, 0.483], v: [7.95e-4, 0.382, 0.104, 0.573] };

/** Where the indices lie that miss, with the distributions that the example guesses. */
const RANGES = { 'u α': [3e-4, 4e-4], 'v α': [3e-4, 4e-4], 'v γ': [0.41, 0.44] };

/** The example's spread of k is fitted to the index of k for u, so that row only shows the fit. */
export async function* coupledSensitivity(): AsyncIterable<Check> {
  using folder = scratchFolder();
  const { published, consistency } = checksOfPaper(KROEKER);
  const { statistics } = await runStudy('examples/studies/outlet-sensitivity.yaml', { out: folder.path });
  for (const [component, printed] of Object.entries(TOTAL_INDICES)) {
    const totals = Object.values(statistics[`fields.${component}`].averaged).map(({ total }) => total);
    for (const [k, name] of ['α', 'γ', 'k', 'h'].entries()) {
      const isFitted = name === 'k' && component === 'u';
      const quantity = `coupled flow, ${component}: averaged total index of ${name}${isFitted ? ', as fitted' : ''}`;
      const check = (isFitted ? consistency : published).near(quantity, totals[k], printed[k], 0.1);
      const range = RANGES[`${component} ${name}`];
      yield range ? knownMiss(check, range, `the paper gives the distribution of ${name} only as a plot`) : check;
    }
    const sum = totals.reduce((all, total) => all + total);
    yield consistency.atLeast(`coupled flow, ${component}: sum of the total indices`, sum, 1);
  }
}
