import { describe, expect, test } from 'vitest';
import { resolveCase } from '../../dist/index.js';
import { expectCovered } from './covered.js';
import { CHANNEL, CHANNEL_PROBES, KOVASZNAY, orderOf, probeErrors } from './flows.js';

const fluid = { viscosity: 2 };
const resolve = (given, resolution, tol = undefined) =>
  resolveCase(
    { domain: CHANNEL, fluid, probes: CHANNEL_PROBES, ...given },
    { method: 'lbm', resolution, tol, threads: 1 },
  );
const ends = (left, right) => [
  { side: 'left', ...left },
  { side: 'right', ...right },
];

describe('a parabola is exact', () => {
  const poiseuille = (x, y) => [y * (1 - y), 0, 8 - 4 * x];
  test.each([
    ['between two pressures', { boundary: ends({ pressure: 8 }, { pressure: 0 }) }, poiseuille],
    ['between two tractions', { boundary: ends({ traction: [8, 0] }, { traction: [0, 0] }) }, poiseuille],
    [
      'under a slip side',
      { boundary: [...ends({ pressure: 8 }, { pressure: 0 }), { side: 'top', slip: true }] },
      (x, y) => [y * (2 - y), 0, 8 - 4 * x],
    ],
    [
      'under a moving wall, at the pressure of the air',
      { boundary: [...ends({ pressure: '1 bar' }, { pressure: 1e5 - 8 }), { side: 'top', velocity: [3, 0] }] },
      (x, y) => [y * (4 - y), 0, 1e5 - 4 * x],
    ],
    [
      'with a force, and a moving wall anywhere between two nodes',
      {
        domain: { x: [0, 2], y: [0, 0.97], periodic: 'x' },
        fluid: { ...fluid, force: [4, 0] },
        boundary: [{ side: 'top', velocity: [0.97, 0] }],
      },
      (_, y) => [y * (1.97 - y), 0, 0],
    ],
  ])('%s', async (_, given, exact) => {
    const errors = probeErrors(await resolve(given, 16, 1e-7), exact);
    expect(errors.velocity).toBeLessThan(1e-9);
    expect(errors.pressure).toBeLessThan(1e-8);
  });
});

describe('the error falls at second order, and within its estimate', () => {
  /** u = x² + y², v = x² − 2xy and p = 8x + 4y solve the Stokes equations for μ = 2. */
  const velocity = ['x^2 + y^2', 'x^2 - 2*x*y'];
  const exact = (x, y) => [x * x + y * y, x * x - 2 * x * y, 8 * x + 4 * y];
  const given = ['left', 'bottom'].map((side) => ({ side, velocity }));
  const probes = [
    [0.3, 0.37],
    [1.9, 0.2],
    [1, 0.95],
  ];
  const open = (right, top, stress) => ({
    fluid: { ...fluid, stress },
    boundary: [...given, { side: 'right', traction: right }, { side: 'top', ...top }],
    probes,
  });
  /** ψ = sin πx sin πy, with no pressure. */
  const cells = {
    fluid: { ...fluid, force: ['4*pi^2 * sin(pi*x) * cos(pi*y)', '-4*pi^2 * cos(pi*x) * sin(pi*y)'] },
    domain: { x: [0, 1.5], y: [0, 1] },
    boundary: [...['left', 'top', 'bottom'].map((side) => ({ side, slip: true })), { side: 'right', pressure: 0 }],
    probes: [
      [0.3, 0.37],
      [1.4, 0.2],
    ],
  };
  const { sin, cos, PI } = Math;

  test.each([
    ['a traction of μ∇v', open(['-4*x - 4*y', '4*x - 4*y'], { velocity }, 'gradient'), exact],
    ['a traction of 2μD', open(['-4*y', '4*x'], { velocity }, 'symmetric'), exact],
    ['a force that varies', cells, (x, y) => [sin(PI * x) * cos(PI * y), -cos(PI * x) * sin(PI * y), 0]],
    ['inertia', KOVASZNAY.case, KOVASZNAY.exact],
  ])('with %s', async (_, flow, solution) => {
    const results = [await resolve(flow, 24), await resolve(flow, 48)];
    const errors = results.map((result) => probeErrors(result, solution));
    expect(
      orderOf(
        [24, 48],
        errors.map((error) => error.velocity),
      ),
    ).toBeGreaterThan(1.8);
    for (const probe of results[1].probes) {
      const error = probeErrors({ probes: [probe] }, solution);
      expect(error.velocity).toBeLessThan(probe.error.velocity);
      expect(error.pressure).toBeLessThan(probe.error.pressure + 1e-6);
    }
  });
});

describe('with inertia, an open side holds the pressure and not the momentum flux', () => {
  const most = { velocity: 0.01, pressure: 0.01 };

  test.each([
    ['pressures', ends({ pressure: 8 }, { pressure: 0 })],
    ['tractions', ends({ traction: [8, 0] }, { traction: [0, 0] })],
  ])("Poiseuille's flow between %s, where ρu² is 2.5", async (_, boundary) => {
    const result = await resolve({ fluid: { ...fluid, density: 40, inertia: true }, boundary }, 96);
    expectCovered(result, ([x, y]) => [y * (1 - y), 0, 8 - 4 * x], most);
  });

  test("Kovasznay's flow, which crosses its outlet at a slant", async () => {
    const traction = ['-0.3*L*exp(L*x)*cos(2*pi*y) + 1.5*exp(2*L*x)', '0.3*L^2/(2*pi)*exp(L*x)*sin(2*pi*y)'];
    const boundary = [KOVASZNAY.case.boundary[0], { side: 'right', traction }];
    const exact = ([x, y]) => KOVASZNAY.exact(x, y).with(2, -1.5 * Math.exp(2 * KOVASZNAY.case.constants.L * x));
    expectCovered(await resolve({ ...KOVASZNAY.case, boundary }, 96), exact, most);
  });

  test('a plug flow in 3D', async () => {
    const boundary = [
      { side: 'back', flux: -0.5 },
      { side: 'front', pressure: 3 },
    ];
    const domain = { x: [0, 1], y: [0, 1.5], z: [0, 0.5], periodic: ['x', 'z'] };
    const given = { domain, fluid: { ...fluid, density: 4, inertia: true }, boundary, probes: [[0.2, 0.7, 0.3]] };
    expect((await resolve(given, 12)).probes[0].pressure).toBeCloseTo(3, 4);
  });
});

test('what enters a union of boxes through part of a side leaves it, in equal halves', async () => {
  const { fluxes, massDefect } = await resolve(
    {
      domain: { boxes: [CHANNEL, { x: [0.5, 1.5], y: [1, 2] }] },
      boundary: [
        { side: 'top', at: 2, range: [0.75, 1.25], flux: -3 },
        { side: 'left', at: 0, pressure: 1 },
        { side: 'right', at: 2, pressure: 1 },
      ],
    },
    48,
  );
  expect(fluxes.boundary[0].value).toBeCloseTo(-1.5, 13);
  for (const { value } of fluxes.boundary.slice(1)) expect(value).toBeCloseTo(0.75, 6);
  expect(massDefect).toBeLessThan(1e-6);
});

test('a lid that ends at two walls moves no net flow across the cavity', async () => {
  const profiles = [{ from: [1, 0], to: [1, 1], points: 201 }];
  const result = await resolve({ boundary: [{ side: 'top', velocity: [1, 0] }], profiles }, 64);
  const speeds = result.profiles[0].points.map(({ velocity }) => velocity[0]);
  const flux = (speeds.reduce((sum, speed) => sum + speed) - (speeds[0] + speeds[200]) / 2) / 200;
  // A corner that took the lid's speed would give h/6 = 5e-3.
  expect(Math.abs(flux)).toBeLessThan(5e-4);
});

test('water under gravity rests, at its hydrostatic pressure', async () => {
  const pressure = '1e5 - 9810*y';
  const given = {
    fluid: { viscosity: 1e-3, density: 1000 },
    gravity: [0, -9.81],
    boundary: ends({ pressure }, { pressure }),
  };
  const result = await resolve(given, undefined);
  expect(result.converged).toBe(true);
  const errors = probeErrors(result, (_, y) => [0, 0, 1e5 - 9810 * y]);
  expect(errors.velocity).toBe(0);
  expect(errors.pressure).toBeLessThan(1e-9);
});
