import { join } from 'node:path';
import { computeCell, resolveCase } from '../../src/index.js';
import { DOUBLE_LID_CASE } from '../macro/double-lid.js';
import { NAMES, REFERENCES } from '../plane-references.js';
import {
  CHANNEL,
  CHANNEL_PROBES,
  ELLIPSE,
  ELLIPSE_K,
  KOVASZNAY,
  orderOf,
  permeabilityOn,
  probeErrors,
  RESOLVED_BED_PRESSURES,
  resolvedLidErrors,
} from '../pore/flows.js';
import { doubleLidFlow, sweepsToSteady } from '../pore/stepping.js';
import { BEREA_FILE } from '../voxel/berea.js';
import { knownMiss, SAMPLES_FOLDER, skipped, type Check, type Kind, type Row, type VerifyOptions } from './check.js';
import { PAPERS } from './plane-cells.js';

const atMost = (kind: Kind, source: string, quantity: string, expected: number, ours: number): Check => ({
  kind,
  source,
  quantity: `lattice: ${quantity}`,
  expected,
  ours,
  tolerance: 0,
  bound: 'at most',
});
const atLeast = (...row: Parameters<typeof atMost>): Check => ({ ...atMost(...row), bound: 'at least' });

async function* closedForms(): AsyncIterable<Check> {
  const boundary = [
    { side: 'left', pressure: 4 },
    { side: 'right', pressure: 0 },
  ];
  const channel = await resolveCase(
    { domain: CHANNEL, fluid: { viscosity: 1 }, boundary, probes: CHANNEL_PROBES },
    { resolution: 16, tol: 1e-7 },
  );
  const { velocity } = probeErrors(channel, (x, y) => [y * (1 - y), 0, 4 - 2 * x]);
  yield atMost('closed form', 'Poiseuille flow', 'velocity error on 8 nodes across', 1e-10, velocity);
  const wake = probeErrors(await resolveCase(KOVASZNAY.case, { method: 'lbm' }), KOVASZNAY.exact);
  yield atMost('closed form', 'Kovasznay (1948)', 'velocity error with inertia', 1e-3, wake.velocity);

  const resolutions = [16, 23, 32, 45, 64, 91, 128, 181, 256];
  const errors: number[] = [];
  for (const resolution of resolutions) errors.push((await permeabilityOn(ELLIPSE, resolution)) / ELLIPSE_K - 1);
  yield atLeast(
    'independent',
    'Fundamental solutions',
    'order of K, ellipse, 16 to 256 nodes',
    1.9,
    orderOf(resolutions, errors),
  );
  const [slow, fast] = [await permeabilityOn(ELLIPSE, 48, 0.6), await permeabilityOn(ELLIPSE, 48, 2)];
  yield atMost(
    'consistency',
    'The steady flow does not depend on τ',
    'change of K from τ = 0.6 to 2',
    1e-6,
    Math.abs(fast / slow - 1),
  );
}

async function* doubleLid(): AsyncIterable<Check> {
  const result = await resolveCase(DOUBLE_LID_CASE);
  yield atMost('independent', 'FreeFEM', 'double lid: velocity error', 1e-3, resolvedLidErrors(result).velocity);
  for (const [k, expected] of RESOLVED_BED_PRESSURES.entries()) {
    const { at, pressure: ours, error } = result.probes[4 + k];
    const check: Check = {
      kind: 'independent',
      source: 'FreeFEM',
      quantity: `lattice: double lid: p at (${at.join(', ')})`,
      expected,
      ours,
      tolerance: 0.005,
    };
    const reason = 'it scatters by 0.01 with the way in which the walls fall on the lattice, within its stated error';
    yield k === 0 ? check : knownMiss(check, [0.459, 0.462], reason);
    yield { ...check, quantity: `${check.quantity}, within its stated error`, tolerance: error.pressure };
  }
  const { plain, accelerated } = await sweepsToSteady(await doubleLidFlow(160), 1e-3, [2, 1]);
  yield atLeast('consistency', 'Plain stepping', 'double lid: times fewer sweeps', 5, plain / accelerated);
}

async function* publishedPermeabilities(): AsyncIterable<Check> {
  for (const [source, cell, offset, tolerance, printed] of PAPERS) {
    if (offset > 0) continue;
    const [[K11, K12], [, K22]] = (await computeCell(`cells/${cell}.json`, { method: 'lbm', tol: 0.005 })).permeability
      .value;
    for (const [i, entry] of printed.split(' ').entries()) {
      if (entry === '-') continue;
      yield {
        kind: 'published',
        source,
        quantity: `lattice: ${cell}: ${NAMES[i]}`,
        expected: Number(entry),
        ours: [K11, K12, K22][i],
        tolerance,
      };
    }
  }
}

/** Far above a bed the shear flow is γ (y − N), and far below the pressure is higher by Ns μ γ. */
async function* shearOverBeds(): AsyncIterable<Check> {
  for (const {
    cell,
    values: [, , , N, Ns],
  } of REFERENCES) {
    const {
      probes: [above, below],
    } = await resolveCase(
      {
        domain: { x: [0, 1], y: [-4, 3], periodic: 'x' },
        fluid: { viscosity: 1 },
        bed: { cell: `cells/${cell}.json`, scale: 1, top: 0 },
        boundary: [{ side: 'top', velocity: [1, 0] }],
        probes: [
          [0.5, 2],
          [0.5, -2],
        ],
      },
      { resolution: 128 },
    );
    const shear = 1 - above.velocity[0];
    const row = { kind: 'independent', source: 'Fundamental solutions', tolerance: 0.005 } as const;
    yield { ...row, quantity: `lattice: ${cell}: N`, expected: N, ours: 3 - 1 / shear };
    if (Ns !== 0)
      yield {
        ...row,
        quantity: `lattice: ${cell}: Ns`,
        expected: Ns,
        ours: (below.pressure - above.pressure) / shear,
      };
  }
}

async function* inSpace({ samples }: VerifyOptions): AsyncIterable<Row> {
  for (const [fraction, drag] of [
    [0.064, 2.81],
    [0.216, 7.442],
    [0.45, 28.1],
  ]) {
    const radius = Math.cbrt((3 * fraction) / (4 * Math.PI));
    const cell = { size: [1, 1, 1], solids: [{ shape: 'sphere', center: [0.5, 0.5, 0.5], radius }] };
    const K = (await computeCell(cell, { method: 'lbm', axis: 'x' })).permeability.value[0][0];
    const ours = (2 * radius ** 2) / (9 * fraction * K);
    yield {
      kind: 'published',
      source: 'Zick and Homsy (1982)',
      quantity: `lattice: spheres, c = ${fraction}: drag`,
      expected: drag,
      ours,
      tolerance: 0.01,
    };
  }
  if (samples === undefined) return yield skipped('The lattice on Berea sandstone', SAMPLES_FOLDER);
  const options = { method: 'lbm', pore: 1, crop: '0:100,0:100,0:100', axis: 'x' } as const;
  const { value, error } = (await computeCell(join(samples, BEREA_FILE), options)).permeability;
  yield atMost(
    'independent',
    'Palabos, BGK at τ = 1',
    'Berea crop: distance of Kx from 0.0272, in its own errors',
    1,
    Math.abs(value[0][0] - 0.0272) / error[0][0],
  );
}

export async function* latticeFlows(options: VerifyOptions): AsyncIterable<Row> {
  yield* closedForms();
  yield* doubleLid();
  yield* publishedPermeabilities();
  yield* shearOverBeds();
  yield* inSpace(options);
}
