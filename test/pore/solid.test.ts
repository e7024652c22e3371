// The lattice on 3D cases.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { resolveCase } from '../../dist/index.js';
import { flowContent } from '../../src/input/case/flow-content.js';
import { readCase } from '../../src/input/case/read.js';
import { scratchFiles } from '../images/volume.js';
import { npy } from '../images/write.js';
import { expectCovered } from './covered.js';
import { KOVASZNAY } from './flows.js';
import { couetteOverSpheres, extrudedLid, lifted, PLANE_LID, slipLengthOf, SPHERE_SLIP } from './solid-flows.js';

const save = scratchFiles();
const resolve = (given, resolution, more = {}) =>
  resolveCase(given, { method: 'lbm', resolution, threads: 1, ...more });

describe('a quadratic flow leaves through a traction', () => {
  const velocity = ['x^2 + y^2', 'x*z - 3*x*y + z^2', 'x*z + y^2'];
  const p = '(8*x + 4*y + 4*z)';
  const exact = ([x, y, z]) => [x * x + y * y, x * z - 3 * x * y + z * z, x * z + y * y, 8 * x + 4 * y + 4 * z];
  test.each([
    ['gradient', 'right', [`4*x - ${p}`, '2*z - 6*y', '2*z']],
    ['symmetric', 'top', ['2*z', '2*x + 4*y + 4*z', `4*x - ${p}`]],
  ])('of the %s stress', async (stress, open, traction) => {
    const sides = ['left', 'right', 'front', 'back', 'bottom', 'top'];
    const given = {
      domain: { x: [0, 1], y: [0, 0.5], z: [0, 0.75] },
      fluid: { viscosity: 2, stress },
      boundary: sides.map((side) => (side === open ? { side, traction } : { side, velocity })),
      probes: [
        [0.9, 0.3, 0.7],
        [0.3, 0.2, 0.4],
      ],
    };
    expectCovered(await resolve(given, 16), exact, { velocity: 1.5e-3, pressure: 0.06 });
  });
});

test('a rate enters a duct with its developed profile', async () => {
  // A quarter of a duct of 2 by 1, which carries 0.114341 G/μ (Boussinesq, 1868).
  const rate = 0.114341 / 4;
  const { probes, fluxes } = await resolve(
    {
      domain: { x: [0, 1], y: [0, 0.75], z: [0, 0.5] },
      fluid: { viscosity: 2 },
      boundary: [
        { side: 'back', rate },
        { side: 'front', pressure: 0 },
        { side: 'left', slip: true },
        { side: 'top', slip: true },
      ],
      probes: [0.75, 0.3].map((y) => [0.2, y, 0.35]),
    },
    16,
  );
  fluxes.boundary.forEach(({ value }, k) => expect(value).toBeCloseTo([-rate, rate, 0, 0][k], 6));
  expect(probes[1].pressure / (2 * 0.3)).toBeCloseTo(1, 2);
  expect(probes[0].velocity[1] / probes[1].velocity[1]).toBeCloseTo(1, 2);
});

test('Kovasznay’s flow has its inertia in the plane of y and z', async () => {
  const turned = ['0', '1 - exp(L*y) * cos(2*pi*z)', 'L/(2*pi) * exp(L*y) * sin(2*pi*z)'];
  const given = {
    ...KOVASZNAY.case,
    domain: { x: [0, 0.0625], y: [0, 1], z: [-0.5, 0.5], periodic: ['x', 'z'] },
    boundary: ['front', 'back'].map((side) => ({ side, velocity: turned })),
    probes: KOVASZNAY.case.probes.map((point) => [0.03, ...point]),
  };
  expectCovered(await resolve(given, 4), ([, y, z]) => [0, ...KOVASZNAY.exact(y, z)], {
    velocity: 3e-3,
    pressure: 0.02,
  });
});

test('a shear along y over spheres has their slip length', async () => {
  const [radius, slipLength] = SPHERE_SLIP[1];
  const { probes } = await resolve(couetteOverSpheres(radius, 1, 2), 12);
  expect(Math.abs(slipLengthOf(probes[0].velocity[1]) / slipLength - 1)).toBeLessThan(0.02);
});

test('fibres along x give the flow of their section, as elements find it', { tags: ['slow'] }, async () => {
  const points = [
    [0.3, 0.4],
    [1.4, 0.05],
    [0.95, -0.6],
  ];
  const plane = await resolveCase({ ...PLANE_LID, probes: points }, { method: 'fem', tol: 1e-3 });
  const result = await resolve({ ...extrudedLid(1, 0.2), probes: points.map((point) => lifted(point, 1, 0.03)) }, 4);
  const exact = (_, k) => [...lifted(plane.probes[k].velocity, 1), plane.probes[k].pressure];
  expectCovered(result, exact, { velocity: 2e-3, pressure: 0.15 });
  expect(result.fluxes.infiltration.value / 0.2).toBeCloseTo(plane.fluxes.infiltration.value, 3);
});

test('a scan repeats by reflection, and its flow is stored, drawn and resumed', { tags: ['slow'] }, async () => {
  // One solid voxel of 4 × 4 × 4, at x = 0, y = 1 and z = 2.
  const cell = save('scan.npy', npy({ shape: [4, 4, 4], at: (x, y, z) => Number(x !== 0 || y !== 1 || z !== 2) }));
  const given = {
    domain: { x: [0, 8], y: [0, 8], z: [-7, 3], periodic: ['x', 'y'] },
    fluid: { viscosity: 1 },
    bed: { cell, image: { pore: 1, boundary: 'mirror' }, scale: 1, top: 0 },
    boundary: [{ side: 'top', velocity: [1, 0, 0] }],
    probes: [
      [0.5, 1.5, -1.5],
      [7.5, 6.5, -6.5],
      [1.5, 0.5, -1.5],
      [0.5, 1.5, -0.5],
    ],
  };
  const [out, checkpoint] = ['out', 'state'].map((name) => join(dirname(cell), name));
  const first = await resolve(given, 8, { out, checkpoint });
  expect(first.probes.map(({ region }) => region)).toEqual(['solid', 'solid', 'bed', 'fluid']);
  expect(readFileSync(join(out, 'flow.vti'), 'latin1')).toMatch(/WholeExtent="0 8 0 8 0 10" Origin="0 0 -7"/);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toMatch(/Speed at y = [^]*Speed at x = [^]*Speed at z = -1\./);
  const resumed = await resolve(given, 8, { checkpoint });
  expect(resumed.iterations).toBeLessThan(0.8 * first.iterations);
  expect(resumed.probes[3].velocity[0]).toBeCloseTo(first.probes[3].velocity[0], 4);
});

test('the key of a resolved flow tells apart cells that differ in one tiny grain', async () => {
  const [first, second] = await Promise.all(
    [0.1, 0.11].map(async (x) => {
      const solids = [
        { shape: 'sphere', center: [0.5, 0.5, 0.5], radius: 0.3 },
        { shape: 'sphere', center: [x, 0.13, 0.37], radius: 0.001 },
      ];
      const domain = { x: [0, 1], y: [0, 1], z: [-1, 1] };
      const bed = { cell: { solids }, scale: 0.5, top: 0 };
      return flowContent(await readCase({ domain, fluid: { viscosity: 1 }, bed } as never));
    }),
  );
  expect(first).not.toEqual(second);
});
