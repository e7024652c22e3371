// Resolved 3D flows: against fundamental solutions, elements on their section and finer lattices; and the laws against them.
import { join } from 'node:path';
import { computeCell, resolveCase, validateCase } from '../../src/index.js';
import { evenPointsIn } from '../../src/pore/even-points.js';
import { couetteOverSpheres, extrudedLid, lifted, PLANE_LID, slipLengthOf, SPHERE_SLIP } from '../pore/solid-flows.js';
import { BEREA_FILE } from '../voxel/berea.js';
import { checksOf, SAMPLES_FOLDER, skipped, type Check, type Row, type VerifyOptions } from './check.js';

const fundamental = checksOf('independent', 'Fundamental solutions');
const elements = checksOf('consistency', 'Elements on the section');
const finer = checksOf('consistency', 'A lattice twice as fine');
const resolved = checksOf('consistency', 'Resolved flow');

const PROBES = 200;
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** How the stated errors of a result cover its distance from better values at the same probes. */
function* coverage(checks: typeof finer, name: string, result, better): Iterable<Check> {
  const pairs = result.probes.flatMap((probe, k) =>
    probe.error && better[k].pressure !== null ? [[probe, better[k]]] : [],
  );
  const misses = pairs.map(([own, other]) => Math.hypot(...own.velocity.map((u, axis) => u - other.velocity[axis])));
  const speeds = pairs.map(([, other]) => Math.hypot(...other.velocity));
  const isCovered = ([own, other], k) =>
    misses[k] <= own.error.velocity && Math.abs(own.pressure - other.pressure) <= own.error.pressure;
  yield checks.atMost(
    `${name}: mean velocity error, against the stated one`,
    sum(misses) / sum(speeds),
    result.error.velocity,
  );
  yield checks.atLeast(
    `${name}: fraction of probes within their errors`,
    pairs.filter(isCovered).length / pairs.length,
    0.95,
  );
}

/** A lid that moves slantwise, and presses fluid through two rows of a cell. */
function pressedThrough(solid: object) {
  return {
    domain: { x: [0, 1], y: [0, 1], z: [-2, 0.5], periodic: ['x', 'y'] },
    fluid: { viscosity: 1 },
    bed: { cell: { size: [1, 1, 1], solids: [solid] }, scale: 1, top: 0 },
    boundary: [
      { side: 'top', velocity: [1, 0.4, -0.2] },
      { side: 'bottom', pressure: 0 },
    ],
    probes: evenPointsIn({ low: [0, 0, -2], high: [1, 1, 0.5] }, PROBES),
  };
}

export async function* solidFlows(): AsyncIterable<Check> {
  for (const [axis, [radius, slipLength]] of SPHERE_SLIP.entries()) {
    const { probes } = await resolveCase(couetteOverSpheres(radius, axis, 3));
    const name = `Couette flow over spheres of radius ${radius}: slip length`;
    yield fundamental.near(name, slipLengthOf(probes[0].velocity[axis]), slipLength, 0.02);
  }

  const points = evenPointsIn({ low: [0, -2], high: [2, 1] }, PROBES);
  const plane = await resolveCase({ ...PLANE_LID, probes: points }, { method: 'fem' });
  for (const axis of [0, 1]) {
    const given = { ...extrudedLid(axis, 0.2), probes: points.map((point) => lifted(point, axis, 0.03)) };
    const exact = plane.probes.map(({ velocity, pressure }) => ({ velocity: lifted(velocity, axis), pressure }));
    yield* coverage(elements, `tilted elliptic fibres along ${'yx'[axis]}`, await resolveCase(given), exact);
  }

  const center = [0.45, 0.5, 0.55];
  const turn = { angle: 35, about: [1, 2, 0.5] };
  for (const solid of [
    { shape: 'ellipsoid', center, semiAxes: [0.5, 0.4, 0.25], ...turn },
    { shape: 'box', center, size: [0.6, 0.5, 0.4], ...turn },
    { shape: 'gyroid', porosity: 0.65 },
  ]) {
    const [own, better] = [20, 40].map((resolution) => () => resolveCase(pressedThrough(solid), { resolution }));
    yield* coverage(finer, `${solid.shape}, 20 voxels to a cell`, await own(), (await better()).probes);
  }
}

/** The errors of the laws in the order of their ranks. The first is that of the best. */
function* ranking(name: string, { laws, converged }, expectedFirst: string): Iterable<Check> {
  const rankOf = (wanted: string) => laws.find(({ law, calibrated }) => law === wanted && !calibrated).rank;
  yield resolved.near(`${name}: converged`, Number(converged), 1);
  yield resolved.near(`${name}: rank of the ${expectedFirst} law`, rankOf(expectedFirst), 1);
  const [best, ...others] = laws;
  const size = ({ errors }) => Math.hypot(errors.velocity, errors.pressure);
  for (const other of others.filter(({ rank }) => rank > 1))
    yield resolved.atLeast(
      `${name}: error of ${other.law}, rank ${other.rank}, against ${best.law}`,
      size(other),
      size(best),
    );
}

export async function* ellipsoidLaws(): AsyncIterable<Check> {
  const result = await validateCase('examples/double-lid-ellipsoids.yaml');
  yield* ranking('double lid over ellipsoids', result, 'generalized');
}

const CROP = { pore: 1, crop: '60:92,0:32,0:32' };

/** Half a period of the double lid, between planes of symmetry, over 2 × 1 × 2 reflections of 32³ voxels of Berea. */
function bereaLid(samples: string) {
  return {
    domain: { x: [0, 64], y: [0, 32], z: [-64, 32] },
    fluid: { viscosity: 1 },
    bed: { cell: join(samples, BEREA_FILE), image: CROP, scale: 1, top: 0 },
    boundary: [
      { side: 'top', velocity: ['sin(pi*x/64)', 0, 0] },
      ...['left', 'right', 'front', 'back', 'bottom'].map((side) => ({ side, slip: true })),
    ],
  };
}

/** A shear along x is odd about the crop's left and right, and even about its front and back. */
async function bereaSlip(samples: string): Promise<Check> {
  const { bed } = bereaLid(samples);
  const { probes } = await resolveCase(
    {
      domain: { x: [0, 32], y: [0, 32], z: [-32, 32] },
      fluid: { viscosity: 1 },
      bed,
      boundary: [
        { side: 'top', velocity: [1, 0, 0] },
        ...['left', 'right'].map((side) => ({ side, pressure: 0 })),
        ...['front', 'back'].map((side) => ({ side, slip: true })),
      ],
      probes: evenPointsIn({ low: [0, 0, 16], high: [32, 32, 16] }, PROBES),
    },
    { resolution: 64 },
  );
  const speed = sum(probes.map(({ velocity }) => velocity[0])) / probes.length;
  const cell = await computeCell(bed.cell, { ...CROP, boundary: 'mirror', interface: true, refine: 2 });
  const name = 'Couette flow over Berea: slip length in voxels';
  const slipLength = (32 * speed - 16) / (1 - speed);
  return checksOf('consistency', 'The voxel solver').near(name, slipLength, -cell.interface.N.value[0][0], 0.1);
}

export async function* bereaLaws({ samples }: VerifyOptions): AsyncIterable<Row> {
  if (!samples) return yield skipped('The laws over a crop of Berea', SAMPLES_FOLDER);
  yield await bereaSlip(samples);
  yield* ranking('double lid over Berea', await validateCase(bereaLid(samples), { calibrate: false }), 'generalized');
}
