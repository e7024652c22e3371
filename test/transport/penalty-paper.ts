// Section 6 of Ervin, Kubacki, Layton, Moraiti, Si and Trenchea (2017).
import { distance } from '../../examples/common/unit-mesh.js';
import { SoluteInterface } from '../../src/macro/transport/interface.js';
import { Mesh } from '../../src/mesh/mesh.js';
import { checksOfPaper, knownMiss } from '../verify/check.js';
import { modelProblem } from './tools.js';

const { PI, sin, cos, exp, sqrt, log2 } = Math;
const { published, closedForm, consistency } = checksOfPaper('Ervin et al. (2017)');

/** Four triangles in each square, with the bed below y = 1/2. */
function crissCross(n) {
  const cells = Array.from({ length: n * n }, (_, square) => {
    const [i, j] = [square % n, Math.floor(square / n)];
    return [
      [0, 1],
      [0, 2],
      [1, 3],
      [2, 3],
    ].map((side) => {
      const ends = side.map((k) => [i + (k & 1), j + (k >> 1)]);
      return {
        vertices: [...ends.map(([x, y]) => x + (n + 1) * y), (n + 1) ** 2 + square],
        corners: [...ends, [i + 0.5, j + 0.5]].map((point) => point.map((step) => step / n)),
        region: 2 * j < n ? 'bed' : 'fluid',
        facetTags: [],
      };
    });
  });
  return new Mesh(2, cells.flat());
}

const G = 2 * sqrt(0.1);
const swirl = ([x, y]) => [sin(x / G + 1.05) * exp(y / G), -cos(x / G + 1.05) * exp(y / G)];
const exact = ([x, y], t) => (t * (cos(PI * x) + cos(PI * y))) / PI;
const slope = ([x, y], t) => [-t * sin(PI * x), -t * sin(PI * y)];

/** The errors in the bed: the largest in L², and those summed over time in L², in the gradient and in the jump. */
export function penaltyErrors({ name = 'monolithic', degree, delta, n, exponent = 2, steps = 100, spread = 0 }) {
  const velocity = (x) => swirl(x).map((part, axis) => part + spread * x[axis]);
  function source(x, t) {
    const [u, g] = [velocity(x), slope(x, t)];
    return exact(x, 1) + (PI ** 2 + 2 * spread) * exact(x, t) + u[0] * g[0] + u[1] * g[1];
  }
  const divergence = spread ? () => 2 * spread : undefined;
  const { setting, run, norm, gradientNorm } = modelProblem(crissCross(n), degree, {
    velocity,
    divergence,
    exact,
    source,
  });
  const surface = new SoluteInterface(setting);
  const errors = { E0: 0, L2: 0, E1: 0, J: 0 };
  run(1, steps, { name, exponent, weight: delta ** -exponent }, ({ time, values }) => {
    const now = norm('bed', values, (x) => [exact(x, time)]);
    const parts = {
      L2: now,
      E1: gradientNorm('bed', values, (x) => slope(x, time)),
      J: distance(setting.workspace, surface.domain, surface.jump, values),
    };
    errors.E0 = Math.max(errors.E0, now);
    for (const key in parts) errors[key] = Math.hypot(errors[key], parts[key] / sqrt(steps));
  });
  return errors;
}

const partitioned = { name: 'partitioned', degree: 2, delta: 0.05 };
/** The paper calls the first error of its partitioned scheme E0, but its figures are those of L2. */
const TABLES = [
  [
    { degree: 1, delta: 0.005, n: 8 },
    { E0: 2.285e-3, E1: 3.801e-2, J: 1.281e-5 },
  ],
  [
    { ...partitioned, n: 8, steps: 64 },
    { L2: 2.182e-2, E1: 2.235e-1, J: 1.311e-3 },
  ],
  [
    { degree: 1, delta: 0.005, n: 16 },
    { E0: 5.705e-4, E1: 1.903e-2, J: 1.297e-5 },
  ],
  [
    { degree: 1, delta: 0.5, n: 16 },
    { E0: 2.523e-2, E1: 8.563e-2, J: 8.543e-2 },
  ],
  [
    { degree: 1, delta: 0.05, n: 16 },
    { E0: 5.28e-4, E1: 1.907e-2, J: 1.289e-3 },
  ],
  [
    { degree: 2, delta: 0.0005, n: 16 },
    { E0: 4.593e-6, E1: 3.736e-4, J: 1.306e-7 },
  ],
  [
    { ...partitioned, n: 16, steps: 256 },
    { L2: 1.031e-2, E1: 1.004e-1, J: 1.294e-3 },
  ],
  [
    { ...partitioned, n: 8, steps: 512 },
    { L2: 5.813e-3, E1: 5.578e-2, J: 1.285e-3 },
  ],
];

/** The largest errors in time of the partitioned rows, by their number of steps, from an independent program. */
const RECOMPUTED_E0 = { 64: 3.326e-2, 256: 1.278e-2, 512: 6.501e-3 };

function* linearPartitionedChecks() {
  const errors = penaltyErrors({ ...partitioned, degree: 1, n: 16, steps: 256 });
  for (const [key, printed, recomputed] of [
    ['L2', 2.092e-3, 1.036e-2],
    ['E1', 2.651e-2, 1.002e-1],
  ] as const) {
    const check = published.near(`Table 6.10, partitioned, P1, h = 1/16: ${key}`, errors[key], printed, 0.005);
    const reason = `an independent program gives ${recomputed}, as does the paper itself with P2, to 1%`;
    yield knownMiss(check, [0.99 * recomputed, 1.01 * recomputed], reason);
  }
}

export async function* penaltyChecks() {
  for (const [given, expected] of TABLES) {
    const { name = 'monolithic', degree, delta, n, steps = 100 } = given;
    const errors = penaltyErrors(given);
    const label = `${name}, P${degree}, δ = ${delta}, h = 1/${n}, ${steps} steps`;
    for (const key in expected) yield published.near(`${label}: ${key}`, errors[key], expected[key], 0.005);
    if (delta === 0.005 && n === 16) yield closedForm.near(`${label}: J/δ²`, errors.J / delta ** 2, 0.525, 0.02);
    if (name !== 'partitioned') continue;
    const asLabelled = published.near(`${label}: E0, as the paper labels it`, errors.E0, expected.L2, 0.005);
    const reason = 'the printed figure is that of the L² norm in time; an independent program gives our maximum';
    yield knownMiss(asLabelled, [0.995 * RECOMPUTED_E0[steps], 1.005 * RECOMPUTED_E0[steps]], reason);
  }
  yield* linearPartitionedChecks();

  // The solution is linear in time, so few steps do.
  const n = 8;
  function orders(given) {
    const [coarse, fine] = [n, 2 * n].map((size) => penaltyErrors({ ...given, n: size, steps: 2 }));
    return { E0: log2(coarse.E0 / fine.E0), E1: log2(coarse.E1 / fine.E1) };
  }
  for (const [degree, spread] of [
    [1, 0],
    [2, 0],
    [2, 1],
  ]) {
    const { E0, E1 } = orders({ degree, spread, delta: 5e-4 });
    yield closedForm.near(`P${degree}, ∇·u = ${2 * spread}: order of E0`, E0, degree + 1, 0.05);
    yield closedForm.near(`P${degree}, ∇·u = ${2 * spread}: order of E1`, E1, degree, 0.05);
  }
  yield consistency.near('P1, δ = 0.5: order of E0, which stagnates', orders({ degree: 1, delta: 0.5 }).E0, 0, 0.2);

  for (const [delta, expected] of [
    [0.05, 1.309e-2],
    [0.005, 6.246e-4],
  ])
    yield published.near(
      `q = 4, δ = ${delta}: J`,
      penaltyErrors({ degree: 1, exponent: 4, delta, n: 16 }).J,
      expected,
      0.05,
    );
}
