import { modelOf } from '../../src/api/model.js';
import { readCase } from '../../src/input/case/read.js';
import { Workspace } from '../../src/kernels/dense.js';
import { discretiseNitsche } from '../../src/macro/schemes/nitsche.js';
import { solveAtLevel } from '../../src/macro/pressure-level.js';
import { factoring } from '../../src/macro/solvers/direct.js';
import { smooth } from '../manufactured/derivative.js';
import { l2Error, uniformMesh } from './uniform-mesh.js';

/** −μΔu + σu + ∇p = f on the unit square. */
const square = (mu: number, sigma: number, boundary, loads = {}) => ({
  domain: { x: [0, 1], y: [0, 1] },
  fluid: { viscosity: 1 },
  bed: { model: 'brinkman' as const, top: 1, permeability: 1 / sigma, effectiveViscosity: mu, ...loads },
  boundary,
});

const allSides = (condition) => ['left', 'right', 'bottom', 'top'].map((side) => ({ side, ...condition }));

/** The two examples of Blank et al. (2018), with the ℓ that they take. */
export function channel(mu: number, sigma: number) {
  const k = Math.sqrt(sigma / mu);
  const u = `(1 - (exp(-${k} * y) + exp(${k} * (y - 1))) / (1 + exp(-${k}))) / ${sigma}`;
  const ends = ['left', 'right'].map((side) => ({ side, traction: [0.5, 0] }));
  return { case: square(mu, sigma, ends), exact: [u, 0, '0.5 - x'], length: 1 };
}

export function darcyLimit(sigma: number) {
  const velocity = ['-2*pi * cos(2*pi*x) * sin(2*pi*y)', '-2*pi * sin(2*pi*x) * cos(2*pi*y)'];
  const wave = 'sin(2*pi*x) * sin(2*pi*y)';
  const description = square(0, sigma, allSides({ velocity }), { source: `8 * pi^2 * ${wave}` });
  return { case: description, exact: [...velocity, `${sigma} * ${wave}`], length: 0.1 };
}

/** Its data are not zero at the corners, as those of the paper's examples are. */
export function linearFlow(mu: number, sigma: number) {
  const velocity = ['1 + 2*x - y', '3 - x + 4*y'];
  const force = [`${sigma} * (${velocity[0]}) + 1`, `${sigma} * (${velocity[1]}) - 2`];
  const description = square(mu, sigma, allSides({ velocity }), { force, source: 6 });
  return { case: description, exact: [...velocity, 'x - 2*y + 0.5'], length: 1 };
}

/** On n × n squares with rising diagonals: the L² errors, and u at the nodes. */
export async function nitscheRun({ case: description, exact, length }, n: number) {
  const problem = (await modelOf(await readCase(description))).problem();
  const coupled = uniformMesh(problem, n, () => 'bed');
  const { system, flowOf } = discretiseNitsche(new Workspace(), problem, coupled, length);
  const { at } = flowOf(solveAtLevel(problem, system, factoring));
  const [u, v, p] = exact.map(smooth);
  return {
    velocity: l2Error(
      coupled,
      'bed',
      (x) => at(x, 'bed').velocity,
      (x) => [u(x), v(x)],
    ),
    pressure: l2Error(
      coupled,
      'bed',
      (x) => [at(x, 'bed').pressure],
      (x) => [p(x)],
    ),
    nodal: coupled.mesh.cells.flatMap(({ corners }) => corners.map((x) => at(x, 'bed').velocity[0])),
  };
}

/** A lid at y = 1 over a bed from y = −1 to 0, in which the slip decays over δ = √(μₑK/μ). */
export function shearOver(K: number, effectiveViscosity?: number) {
  const ratio = effectiveViscosity ?? 1;
  const depth = Math.sqrt(ratio * K);
  const slip = 1 / (1 + ratio / (depth * Math.tanh(1 / depth)));
  return {
    case: {
      domain: { x: [0, 1], y: [-1, 1], periodic: 'x' as const },
      fluid: { viscosity: 1 },
      bed: { model: 'brinkman' as const, permeability: K, top: 0, effectiveViscosity },
      boundary: [{ side: 'top', velocity: [1, 0] }],
      probes: [
        [0.5, 0],
        [0.5, -0.2],
      ],
    },
    exact: [slip, (slip * Math.sinh(0.8 / depth)) / Math.sinh(1 / depth)],
  };
}
