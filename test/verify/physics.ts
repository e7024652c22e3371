// Inertia, Brinkman beds, dual porosity and 3D.
import { join } from 'node:path';
import { resolveCase, solveCase } from '../../dist/index.js';
import { readCase } from '../../src/input/case/read.js';
import { ordersOf } from '../manufactured/problem.js';
import { channel, darcyLimit, linearFlow, nitscheRun } from '../physics/brinkman-cases.js';
import { POLYNOMIAL_VALUES, polynomial } from '../physics/dual-porosity-cases.js';
import { cavity, example19, example21 } from '../physics/inertia-cases.js';
import { errorsAgainst, solved } from '../physics/solved.js';
import { cubeErrors } from '../physics/space-cases.js';
import { checksOfPaper, knownMiss, skipped, type Check, type Kind, type Row } from './check.js';
import { hasPython, python, scratchFolder } from './programs.js';

const rowsOf =
  (kind: Kind, source: string) =>
  (quantity: string, expected: number, ours: number, tolerance: number, bound?: Check['bound']): Check => ({
    kind,
    source,
    quantity,
    expected,
    ours,
    tolerance,
    bound,
  });

/** The largest difference of the probes' velocities and pressures, over the largest of the reference's. */
function gapsOf({ probes }, { probes: wanted }): number[] {
  return [({ velocity }) => velocity, ({ pressure }) => [pressure]].map((part) => {
    const gaps = probes.map((probe, k) => Math.hypot(...part(probe).map((entry, i) => entry - part(wanted[k])[i])));
    return Math.max(...gaps) / Math.max(...wanted.map((probe) => Math.hypot(...part(probe))));
  });
}

async function* againstLattice(): AsyncIterable<Check> {
  const row = rowsOf('consistency', 'Lattice Boltzmann, Re = 10');
  const { description } = await readCase('examples/inertia.yaml');
  const probes = [0.1, 0.2, 0.3, 0.4].flatMap((y) => Array.from({ length: 10 }, (_, k) => [k / 10, y]));
  const inertial = { ...description, bed: { ...description.bed, cell: 'cells/circle.json' }, probes };
  const creeping = { ...inertial, fluid: { viscosity: 0.1 } };
  const lattice = await resolveCase(inertial, { method: 'lbm' });
  const [velocity, pressure] = gapsOf(await solveCase(inertial), lattice);
  yield row('Navier–Stokes over a bed: largest error of the velocity at 40 points', 0, velocity, 1e-2);
  yield row('The same of the pressure', 0, pressure, 1e-2);
  yield row(
    'The error of creeping flow, over that of the velocity',
    10,
    gapsOf(await solveCase(creeping), lattice)[0] / velocity,
    0,
    'at least',
  );
  yield row(
    'Resolved elements: the error of the velocity',
    0,
    gapsOf(await resolveCase(inertial, { method: 'fem' }), lattice)[0],
    1e-3,
  );
}

export async function* inertia(): AsyncIterable<Check> {
  const { published, closedForm, consistency } = checksOfPaper('Chidyagwai (2010)');
  async function velocityOrder(description, exact, scheme = 'mini'): Promise<number> {
    const errorsAt = async (resolution) => errorsAgainst(await solved(description, { scheme, resolution }), exact);
    return ordersOf(await errorsAt(8), await errorsAt(16))[0];
  }
  for (const balance of ['static', 'total', 'normal'] as const) {
    const { case: description, exact } = example19(balance);
    yield closedForm.near(
      `Example 19, ${balance} balance, MINI: order of the velocity`,
      await velocityOrder(description, exact),
      2,
      0.1,
    );
  }
  const { case: total, exact } = example19('total');
  // On these meshes MINI's own error would hide the difference of the two models.
  const stalled = await velocityOrder({ ...total, interface: { law: 'saffman' } }, exact, 'taylor-hood');
  yield consistency.near("The static balance on the total one's data, Taylor–Hood: order", stalled, 0, 0.2);
  for (const [nu, steps] of [
    [1, 8],
    [0.1, 10],
    [0.01, 18],
    [0.001, 23],
  ]) {
    const method = { resolution: 8, nonlinear: { iteration: 'picard', tolerance: 1e-10 } };
    const { nonlinear } = await solved(example21(nu).case, method);
    const counted = published.atMost(
      `Example 21, ν = ${nu}: Picard's solves, from rest`,
      nonlinear.history.length + 1,
      steps,
    );
    const reason =
      'the 23rd leaves a largest change of 1.3e-10 for a tolerance of 1e-10, and the source states no norm';
    yield nu > 0.001 ? counted : knownMiss(counted, [24, 24], reason);
  }
  const fine = await solved(example21(1).case, { scheme: 'mini', resolution: 64 });
  const [fineError] = errorsAgainst(fine, example21(1).exact);
  yield published.near('Example 21, ν = 1, MINI, h = 1/64: error of the velocity', fineError, 6.183e-5, 0.05);

  const { probes } = await solveCase({ ...cavity(1000), method: { resolution: 24, degree: 3, estimate: false } });
  yield rowsOf('published', 'Botella and Peyret (1998)')(
    'Cavity at Re = 1000: u at (0.5, 0.1719)',
    -0.38857,
    probes[0].velocity[0],
    1e-2,
  );
  yield* againstLattice();
}

export async function* brinkman(): AsyncIterable<Check> {
  const row = rowsOf('independent', 'Blank et al. (2018), recomputed');
  for (const [n, velocity, pressure, least, most] of [
    [8, 1.159e-2, 1.189e-2, 0.0967, 0.102],
    [16, 3.13e-3, 4.073e-3, 0.0892, 0.1059],
    [32, 8.114e-4, 1.401e-3, 0.0705, 0.1113],
  ]) {
    const [viscous, { nodal }] = [await nitscheRun(channel(1, 1), n), await nitscheRun(channel(0.001, 10), n)];
    yield row(`Channel, n = ${n}: error of the velocity`, velocity, viscous.velocity, 0.02);
    yield row(`Channel, n = ${n}: error of the pressure`, pressure, viscous.pressure, 0.02);
    yield row(`Thin layer, n = ${n}: least u`, least, Math.min(...nodal), 0.017);
    yield row(`Thin layer, n = ${n}: largest u`, most, Math.max(...nodal), 0.017);
  }
  for (const [n, velocity, pressure] of [
    [16, 6.745e-2, 7.131e-3],
    [32, 1.493e-2, 1.691e-3],
  ]) {
    const [plain, tight] = [await nitscheRun(darcyLimit(1), n), await nitscheRun(darcyLimit(1000), n)];
    yield row(`Darcy, n = ${n}: error of the velocity`, velocity, plain.velocity, 0.02);
    yield row(`Darcy, n = ${n}: error of the pressure`, pressure, plain.pressure, 0.02);
    yield row(`Darcy, n = ${n}: the velocity's at σ = 1000, over that`, 1, tight.velocity / plain.velocity, 1e-6);
    yield row(`Darcy, n = ${n}: the pressure's at σ = 1000, over that`, 1000, tight.pressure / plain.pressure, 1e-6);
  }
  for (const [mu, sigma] of [
    [1, 1e-30],
    [1, 1],
    [0, 1],
  ]) {
    const { velocity, pressure } = await nitscheRun(linearFlow(mu, sigma), 8);
    yield rowsOf('closed form', 'Closed form')(
      `Nitsche, a linear flow at μ = ${mu}, σ = ${sigma}: error`,
      0,
      velocity + pressure,
      1e-10,
    );
  }
}

const NAMES = ['p_m', 'p_f', 'v', 'p'];
const CUBE = [
  { n: 4, steps: 4, paper: [2.01e-2, 5.64e-2, 1.35e-2, 3.48e-1] },
  { n: 8, steps: 8, paper: [1.07e-2, 2.17e-2, 4.8e-3, 8.87e-2] },
  {
    n: 4,
    steps: 16,
    paper: [5.69e-3, 9.38e-3, 2.26e-3, 1.72e-1],
    recomputed: [5.484e-3, 9.033e-3, 2.491e-3, 6.143e-2],
  },
  { n: 8, steps: 64, paper: [1.44e-3, 1.95e-3, 4.08e-4, 3.9e-2], recomputed: [1.42e-3, 1.907e-3, 4.277e-4, 1.537e-2] },
];

async function* tetrahedraInVtk(): AsyncIterable<Row> {
  if (!hasPython('vtk')) return yield skipped('A 3D flow read by VTK', 'Python with vtk');
  using folder = scratchFolder();
  const slab = {
    domain: { x: [0, 1], y: [0, 2], z: [-0.5, 0.5], periodic: ['x', 'y'] },
    fluid: { viscosity: 1 },
    bed: { permeability: 0.01, top: 0 },
    boundary: [{ side: 'top', velocity: [0, 1, 0] }],
    method: { resolution: 3, estimate: false },
  };
  await solveCase(slab, { out: folder.path });
  const { at, integral } = JSON.parse(python('read-vtk.py', join(folder.path, 'flow.vtu'), '0.3', '0.7', '0.2'));
  const row = rowsOf('closed form', 'Read by VTK');
  yield row('flow.vtu, 3D shear flow: v at z = 0.2', 0.5, at.velocity[1], 1e-5);
  yield row("flow.vtu, 3D shear flow: the bed's volume", 1, integral.region[0], 1e-9);
}

export async function* dualPorosity(): AsyncIterable<Row> {
  const { published, independent } = checksOfPaper('Hu and Douglas');
  const runs: number[][] = [];
  for (const { n, steps, paper, recomputed = [] } of CUBE) {
    const errors = await cubeErrors(n, steps);
    const label = (k: number) => `h = 1/${n}, Δt = 1/${steps}: error of ${NAMES[k]}`;
    runs.push(errors);
    yield* [0.06, 0.06, 0.15].map((tolerance, k) => published.near(label(k), errors[k], paper[k], tolerance));
    const reason = 'the printed errors are 1.3 to 2.8 times those of an independent program; the cause is not known';
    yield knownMiss(published.near(label(3), errors[3], paper[3], 0.15), [paper[3] / 3, paper[3] / 1.15], reason);
    yield* recomputed.map((expected, k) => independent.near(label(k), errors[k], expected, 0.03));
  }
  yield published.near('Order of p_m, Δt = h', ordersOf(runs[0], runs[1])[0], 0.91, 0.1);
  yield published.near('Order of p_m, Δt = h²', ordersOf(runs[2], runs[3])[0], 1.97, 0.05);

  async function missUnder(law: string): Promise<number> {
    const [fluid, bed] = (await solveCase(polynomial(law))).probes;
    const ours = [fluid, bed, bed.matrix].flatMap(({ velocity, pressure }) => [...velocity, pressure]);
    return Math.max(...POLYNOMIAL_VALUES.map((exact, k) => Math.abs(ours[k] - exact)));
  }
  const closed = rowsOf('closed form', 'Closed form');
  yield closed('Dual porosity in time, full Beavers–Joseph law: error', 0, await missUnder('beavers-joseph'), 1e-10);
  yield rowsOf('consistency', 'The wrong law')(
    "The same under Saffman's law",
    0.01,
    await missUnder('saffman'),
    0,
    'at least',
  );
  yield* tetrahedraInVtk();
}
