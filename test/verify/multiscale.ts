import { join } from 'node:path';
import { buildBases } from '../../src/api/basis/bases.js';
import { MILLIDARCY } from '../../src/base/units.js';
import { buildBasis, solveCase } from '../../src/index.js';
import type { Problem } from '../../src/macro/problem.js';
import { layoutOf } from '../../src/macro/schemes/multiscale/method.js';
import { solveProblem } from '../../src/macro/solve.js';
import { emptyBasis, frameOf } from '../../src/offline/multiscale/basis.js';
import { permeameter, selfDual } from '../multiscale/beds.js';
import {
  departureFromLinear,
  departureFromUnity,
  errorsOf,
  hongProblem,
  resolvedFlow,
  samples,
} from '../multiscale/hong.js';
import { randomStream } from '../random.js';
import { solvedWhole } from '../solvers/tools.js';
import { checksOf, checksOfPaper, knownMiss, skipped, type Check, type Row } from './check.js';
import { hasPython, python, scratchFolder } from './programs.js';

const { published, independent, consistency } = checksOfPaper('Hong et al. (2024)');

/** The paper's algorithm has the friction 1 on the interface, whatever K is there. So the law of K = 1 is put in. */
async function paperProblem(period: number, permeability?: string) {
  const [problem, uniform] = [await hongProblem(period, permeability), await hongProblem(period, 1)];
  problem.fluxesAt = (point, normal) => uniform.fluxesAt(point, normal);
  return problem;
}

async function multiscaleFlow(problem: Problem, resolution: number, subdivisions: number, oversampling: number) {
  const method = { scheme: 'msfem', resolution, subdivisions, oversampling } as const;
  const bases = await buildBases(problem, [layoutOf(problem, { ...method, degree: 0 })], {});
  return solveProblem(problem, { ...method, bases });
}

/** Linear elements with K integrated on the fine grid: no correctors, and the mean of K on each triangle. */
function linearFlow(problem: Problem, resolution: number, subdivisions: number) {
  const method = { scheme: 'msfem', resolution, subdivisions, oversampling: 0 } as const;
  const basis = emptyBasis(layoutOf(problem, { ...method, degree: 0 }));
  for (const triangle of basis.folded.keys()) {
    const { corner, steps } = frameOf(basis.layout, triangle);
    for (let j = 0; j < subdivisions; j++) {
      for (let i = 0; i + j < subdivisions; i++) {
        const share = (i + j < subdivisions - 1 ? 2 : 1) / subdivisions ** 2;
        const K = problem.bed.permeability([corner[0] + (i + 0.5) * steps[0], corner[1] + (j + 0.5) * steps[1]]);
        K.forEach((entry, k) => (basis.effective[4 * triangle + k] += share * entry));
      }
    }
  }
  return solveProblem(problem, { ...method, bases: [basis] });
}

async function* plainMethod(): AsyncIterable<Check> {
  yield consistency.atMost('msfem: distance of the sum of the basis from 1', await departureFromUnity(), 1e-10);
  for (const oversampling of [0, 0.5])
    yield consistency.atMost(
      `msfem, oversampling ${oversampling}: distance from linear elements for a uniform K`,
      await departureFromLinear(oversampling),
      1e-10,
    );

  const problem = await paperProblem(0.02);
  const reference = samples(resolvedFlow(problem, 96, 4));
  const zero = reference.map(() => [0, 0, 0]);
  yield independent.near('ε = 0.02: L² norm of the head', errorsOf(reference, zero).L2, 1.58e-3, 0.02);
  const method = await multiscaleFlow(problem, 16, 32, 0);
  const { L2, H1 } = errorsOf(samples(method), reference);
  for (const [norm, ours, printed, recomputed] of [
    ['L²', L2, 3.05e-4, 2.3e-4],
    ['H¹', H1, 6.89e-3, 5.8e-3],
  ] as const) {
    const check = published.near(`Table 3, ε = 0.02, h = 1/16: ${norm} error of the head`, ours, printed, 0.1);
    yield knownMiss(
      check,
      [0.9 * recomputed, 1.1 * recomputed],
      `an independent program gives ${recomputed}; the cause is not known`,
    );
  }
  const linear = errorsOf(samples(linearFlow(problem, 16, 32)), reference).L2;
  yield consistency.atLeast('ε = 0.02, h = 1/16: gain over linear elements with the mean K', linear / L2, 2.5);
  const sweeps = { solver: 'robin-robin', robin: { fluid: 0.1, bed: 1 }, maxIterations: 30 };
  const split = solvedWhole(problem, { ...method.method, degree: undefined, ...sweeps });
  const gap = errorsOf(samples(split), samples(method)).L2 / errorsOf(reference, zero).L2;
  yield consistency.atMost(
    'msfem with γ = (0.1, 1): distance of the head from the direct one after 30 sweeps',
    gap,
    1e-8,
  );
}

/** Table 6 at h = 1/16. A longer period than Table 4's keeps the reference cheap. */
export async function* secondExample(): AsyncIterable<Check> {
  const problem = await paperProblem(0.02, '1 / (4 + 1.5 * (sin(2*pi*x/period) + sin(2*pi*y/period)))');
  const reference = samples(resolvedFlow(problem, 96, 4));
  const { L2, H1 } = errorsOf(samples(await multiscaleFlow(problem, 16, 32, 0)), reference);
  const check = published.near('Example 2, Table 6, ε = 0.02, h = 1/16: L² error of the head', L2, 1.16e-4, 0.1);
  yield knownMiss(check, [6.3e-5, 7e-5], 'ours is smaller, as in Table 3; the cause is not known');
  yield published.near('Example 2, Table 6, ε = 0.02, h = 1/16: H¹ error of the head', H1, 8.05e-3, 0.1);
}

export async function* resonance(): AsyncIterable<Check> {
  const problem = await paperProblem(0.008);
  const reference = samples(resolvedFlow(problem, 256, 4));
  // The paper has 2048 fine steps. Half as many serve where only a trend or a larger error is looked at.
  const errorsAt = async (resolution: number, oversampling: number, fine = 1024) =>
    errorsOf(samples(await multiscaleFlow(problem, resolution, fine / resolution, oversampling)), reference);
  const plain = await errorsAt(64, 0);
  yield published.near('ε = 0.008, h = 1/64: L² error of the head', plain.L2, 3.25e-4, 0.1);
  yield published.near('ε = 0.008, h = 1/64: H¹ error of the head', plain.H1, 6.82e-3, 0.1);
  const { L2, H1 } = await errorsAt(64, 0.5, 2048);
  yield consistency.atMost("oversampled, h = 1/64: L² error, against a third of the paper's", L2, 3.25e-4 / 3);
  yield consistency.atMost("oversampled, h = 1/64: H¹ error, against a third of the paper's", H1, 6.82e-3 / 3);

  const [coarse, middle, fine] = [await errorsAt(32, 0.5), await errorsAt(64, 0.5), await errorsAt(128, 0.5)];
  yield consistency.atMost('oversampled, h = 1/64: L² error, against that at 1/32', middle.L2, coarse.L2);
  yield knownMiss(
    consistency.atMost('oversampled, h = 1/128: L² error, over that at 1/64', fine.L2 / middle.L2, 1),
    [1, 1.06],
    "at h = ε a resonance of 0.3% of the head remains, where the paper's is 35%. At h = 1/256 it is gone",
  );
  yield consistency.atMost('oversampled, h = 1/128: L² error, against that at 1/32', fine.L2, coarse.L2);
  yield consistency.atMost(
    'oversampled, h = 1/256: L² error, against that at 1/64',
    (await errorsAt(256, 0.5)).L2,
    middle.L2,
  );
  yield consistency.atMost('oversampled, h = 1/64: H¹ error, against that at 1/32', middle.H1, coarse.H1);
  yield consistency.atMost('oversampled, h = 1/128: H¹ error, against that at 1/64', fine.H1, middle.H1);
}

async function* exportedTensors(): AsyncIterable<Row> {
  if (!hasPython('opm.io.parser')) return yield skipped('The upscaled GRDECL file', 'Python with opm');
  using folder = scratchFolder();
  const layers = { values: [[100], [400], [1], [3]], unit: 'mD' };
  await buildBasis(permeameter(layers, { scheme: 'msfem', resolution: 8, subdivisions: 2, estimate: false }), {
    out: folder.path,
  });
  const deck = JSON.parse(python('read-grdecl.py', join(folder.path, 'upscaled.grdecl'), 'PERMX', 'PERMZ'));
  const opm = checksOf('closed form', 'Read by OPM');
  yield opm.near('upscaled GRDECL: PERMX of the top layer in m²', deck.PERMX[0], 100 * MILLIDARCY, 1e-6);
  yield opm.near('upscaled GRDECL: PERMZ of the last block in m²', deck.PERMZ[63], 3 * MILLIDARCY, 1e-6);
}

async function* roughBeds(): AsyncIterable<Check> {
  const random = randomStream(7);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const twoRocks = (contrast: number) => () => (random() < 0.5 ? 0.5 : -0.5) * Math.log(contrast);
  const draws = {
    'σ(ln K) = 1': normal,
    'σ(ln K) = 2': () => 2 * normal(),
    'σ(ln K) = 3': () => 3 * normal(),
    'two rocks, contrast 100': twoRocks(100),
    'two rocks, contrast 10⁴': twoRocks(1e4),
  };
  const methods = [
    { scheme: 'taylor-hood', resolution: 32 },
    { scheme: 'mixed', resolution: 32 },
    { scheme: 'msfem', resolution: 8, subdivisions: 8 },
  ];
  for (const [name, draw] of Object.entries(draws)) {
    const field = selfDual(16, draw);
    for (const method of methods) {
      const { value, error } = (await solveCase(permeameter(field, method))).fluxes.boundary[1];
      const quantity = `${name}, ${method.scheme}: error of the flux ${value.toPrecision(3)}, against its estimate`;
      yield checksOf('closed form', 'Duality (Keller, 1964)').atMost(quantity, Math.abs(value - 1), error);
    }
  }
}

export async function* multiscaleBases(): AsyncIterable<Row> {
  yield* plainMethod();
  yield* secondExample();
  yield* roughBeds();
  yield* exportedTensors();
}
