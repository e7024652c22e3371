// Papers I and II of Holter's thesis (2021).
import { networkOf, spectrumOf } from '../../examples/common/network.js';
import { fork, Perfusion, straightLineError } from '../../examples/line-network.js';
import { checksOf, checksOfPaper } from '../verify/check.js';
import { cube, DIFFUSIVITIES, extrapolate, extrapolatedPermeability, peclet } from '../../examples/neuropil.js';

export async function* networkChecks() {
  const { published, closedForm, consistency } = checksOfPaper('Holter, Kuchta and Mardal (2017)');
  const network = networkOf(fork(2), 16);
  const { mass, stiffness } = network;
  for (const [s, name, expected] of [
    [0, 'M', mass],
    [1, 'A + M', stiffness.clone().add(mass)],
  ]) {
    const H = mass.mmul(spectrumOf(network)((L) => L ** s)).mmul(mass);
    yield closedForm.near(`H(${s}) against ${name}`, H.sub(expected).norm() / expected.norm(), 0, 1e-10);
  }

  // The paper's table ends at 1e-4, where the coupling is too weak to tell. Its text extends the ranges to 1.
  const small = [1e-8, 1e-6, 1e-4, 1];
  const settings = [1, 1e2, 1e4, 1e6].flatMap((D) =>
    small.flatMap((beta) => small.map((k) => ({ D, beta, k, gamma: 1 }))),
  );
  for (const [dimension, n] of [
    [2, 32],
    [2, 64],
    [2, 128],
    [3, 8],
  ]) {
    const problem = new Perfusion(fork(dimension), n);
    const steps = settings.map((parameters) => problem.iterations(parameters));
    const inTable = steps.filter((_, k) => Math.max(settings[k].beta, settings[k].k) < 1);
    const quantity = `${dimension}D, h = 1/${n}: most steps of MINRES`;
    yield consistency.atMost(`${quantity}, for β and k up to 1`, Math.max(...steps), 25);
    yield published.atMost(
      `${quantity}, against the most of any mesh`,
      Math.max(...inTable),
      dimension === 2 ? 16 : 18,
    );
  }
  const order = Math.log2(straightLineError(16) / straightLineError(32));
  yield checksOf('closed form', 'Separation of variables').near('a straight line: order of the error', order, 2, 0.05);
}

export async function* neuropilChecks() {
  const { within } = checksOf('published', 'Holter et al. (2017)');
  const x = [0, 1, 2, 3].map((j) => 7 ** (j / 3));
  yield within('κ∞ with many tunnels, nm²', extrapolate(x, [54.26, 61.91, 65.59, 67.74]), 69.8, 0.1);
  yield within('κ∞ with few tunnels, nm²', extrapolate(x, [25.22, 29.49, 31.24, 32.14]), 33, 0.1);
  const slowest = peclet(14.69e-18, 0.2, 2, DIFFUSIVITIES['70 kDa dextran']);
  yield within('Pe of the slowest solute at 2 mmHg/mm', slowest, 0.69, 0.01);

  // A quarter of a square duct of side 6, which the mirrors make whole. Its discharge is 0.0351443 × 6⁴.
  const { limit } = await extrapolatedPermeability(cube(4, (_, y, z) => y < 3 && z < 3));
  yield checksOf('closed form', 'Square duct').near(
    'extrapolated K between mirrors',
    limit,
    (0.0351443 * 6 ** 4) / 64,
    0.01,
  );
}
