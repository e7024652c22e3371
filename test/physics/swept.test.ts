// Cases around an axis, thin layers, and inlets with a rate.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { resolveCase } from '../../src/index.js';
import { total } from '../../src/linalg/vector.js';
import { writeMesh } from '../macro/write-mesh.js';
import { solved } from './solved.js';

const folder = mkdtempSync(join(tmpdir(), 'interstice-'));
afterAll(() => rmSync(folder, { recursive: true }));

const { PI, log, sqrt, tanh } = Math;
const fluid = { viscosity: 0.7 };
const relativeError = (value: number, exact: number) => Math.abs(value / exact - 1);

describe('around an axis', () => {
  // The fluid lies within r = a, and the bed reaches r = b.
  const [a, b, L, K, alpha] = [0.4, 0.8, 1.5, 2e-3, 0.6];
  const mesh = writeMesh(join(folder, 'pipe.msh'), { steps: [3, 8], map: (s, t) => [L * s, b * (1 - t)] });
  const lined = {
    domain: { mesh, axisymmetric: 'x' },
    fluid,
    bed: { permeability: K },
    interface: { law: 'saffman', alpha },
  };
  const ends = (side: string, pressure: number) =>
    ['fluid', 'bed'].map((region) => ({ tag: `${side}-${region}`, pressure }));

  // In a flow along the interface, the stress jump with β = α is Saffman's slip.
  test.each([lined.interface, { law: 'stress-jump', beta: alpha }])(
    'a lined pipe carries its closed form under $law',
    async (law) => {
      const { balance } = await solved({
        ...lined,
        interface: law,
        boundary: [...ends('left', 3), ...ends('right', 0)],
      });
      const exact = ((PI * 3) / L / 0.7) * (a ** 4 / 8 + (a ** 3 * sqrt(K)) / (2 * alpha) + (b * b - a * a) * K);
      expect(relativeError(balance.pieces[2] + balance.pieces[3], exact)).toBeLessThan(1e-10);
    },
  );

  test('its lining passes 2πLK Δp/(μ ln(b/a))', async () => {
    const boundary = [
      { tag: 'left-fluid', traction: [3, 0] },
      { tag: 'right-fluid', traction: [-3, 0] },
      { tag: 'bottom', pressure: 0 },
    ];
    const { balance } = await solved({ ...lined, bed: { permeability: 1e-12 }, boundary }, { degree: 4 });
    const exact = (2 * PI * L * 1e-12 * 3) / (0.7 * log(b / a));
    expect(relativeError(balance.pieces[2], exact)).toBeLessThan(1e-7);
    expect(relativeError(-total(balance.interface), exact)).toBeLessThan(1e-4);
  });

  test.each(['gradient', 'symmetric'])('a radial flow has its hoop stress, with the %s stress', async (stress) => {
    // v_r = 1/r at a uniform pressure, so n·Tn = −p − μ/r² or −p − 2μ/r² on the open side.
    const { at, balance } = await solved({
      domain: { x: [1, 2], y: [0, 0.5], axisymmetric: 'y' },
      fluid: { ...fluid, stress },
      boundary: [
        { side: 'left', rate: PI },
        { side: 'right', pressure: 0 },
        ...['top', 'bottom'].map((side) => ({ side, slip: true })),
      ],
      method: { resolution: 4, degree: 5 },
    });
    expect(balance.pieces[1]).toBeCloseTo(PI, 10);
    expect(at([1.3, 0.1]).velocity[0]).toBeCloseTo(1 / 1.3, 5);
    expect(at([1.3, 0.1]).pressure).toBeCloseTo((-0.7 / 4) * (stress === 'gradient' ? 1 : 2), 4);
  });

  test('a bubble has the flow of Hadamard and Rybczynski', async () => {
    const shell = writeMesh(join(folder, 'shell.msh'), {
      steps: [12, 4],
      isCurved: true,
      map: (s, t) => [Math.cos, Math.sin].map((part) => (1 + t) * part(PI * s)),
    });
    const velocity = ['1 - (1/sqrt(x^2 + y^2) + x^2/(x^2 + y^2)^1.5)/2', '-x*y/(x^2 + y^2)^1.5/2'];
    const { at } = await solved({
      domain: { mesh: shell, axisymmetric: 'x' },
      fluid,
      boundary: [
        { tag: 'top', velocity },
        { tag: 'bottom', slip: true },
      ],
      method: { degree: 4 },
    });
    expect(at([0, 1.1]).velocity[0]).toBeCloseTo(1 - 0.5 / 1.1, 4);
    expect(at([1.5, 0]).pressure - at([-1.5, 0]).pressure).toBeCloseTo((-2 * 0.7) / 1.5 ** 2, 3);
  });

  test.each([
    [{ domain: { x: [0, 1], y: [-1, 1], axisymmetric: 'x' } }, /y is the radius, and the domain reaches y = -1/],
    [{ gravity: [0, -9.8], fluid: { ...fluid, density: 1 } }, /gravity\[1\]: y is the radius/],
    [{ boundary: [{ side: 'bottom', pressure: 0 }] }, /boundary\[0\]: it lies on the axis/],
    [{ boundary: [{ side: 'left', rate: 'y' }] }, /rate: it is the volume through the whole piece/],
    [{ boundary: [{ side: 'left', rate: 1 }] }, /net inflow of 1.00 has no way out/],
    [{ method: { scheme: 'hdg' } }, /hdg does not take a case around an axis/],
    [{ domain: { x: [0, 1], y: [0, 1] }, boundary: [{ side: 'left', rate: '2 mL/min' }] }, /domain.depth/],
  ])('%j is refused', async (change, message) => {
    await expect(solved({ domain: { x: [0, 1], y: [0, 1], axisymmetric: 'x' }, fluid, ...change })).rejects.toThrow(
      message,
    );
  });
});

describe('a rate gives the developed flow', () => {
  const boundary = [
    { side: 'left', rate: 0.3 },
    { side: 'right', pressure: 0 },
  ];
  const [w, h, K] = [0.5, 0.1, 1e-3];
  const slip = sqrt(K) / 0.8;
  const duct = total([1, 3, 5, 7, 9].map((n) => tanh(n * PI) / n ** 5));
  // Each with the flux under a unit gradient and viscosity.
  test.each([
    ['in a channel', { domain: { x: [0, 2], y: [0, w] } }, w ** 3 / 12, 1e-10],
    ['in a pipe', { domain: { x: [0, 2], y: [0, w], axisymmetric: 'x' } }, (PI * w ** 4) / 8, 1e-10],
    [
      'in a layer',
      { domain: { x: [0, 2], y: [0, w], depth: h }, method: { resolution: 8, degree: 7 } },
      (h ** 3 / 12) * (w - (h / sqrt(3)) * tanh((sqrt(3) * w) / h)),
      1e-5,
    ],
    [
      'over and in a bed',
      {
        domain: { x: [0, 2], y: [-0.3, w] },
        bed: { permeability: K, top: 0 },
        interface: { alpha: 0.8 },
        fluid: { ...fluid, stress: 'gradient' },
      },
      w ** 3 / 12 + (((w * w) / 2) * ((slip * w) / 2 + K)) / (w + slip) + 0.3 * K,
      1e-10,
    ],
    [
      'in a duct',
      { domain: { x: [0, 2], y: [0, 1], z: [0, w] }, method: { resolution: 4, degree: 4 } },
      (w ** 3 / 12) * (1 - (96 / PI ** 5) * duct),
      2e-3,
    ],
  ])('%s', async (_, change, conductance, tolerance) => {
    const { at, balance, problem } = await solved({ fluid, boundary, method: { resolution: 4 }, ...change });
    expect(balance.pieces[0]).toBeCloseTo(-0.3, 11);
    const atInlet = at([0, 0.4 * w, 0.4 * w].slice(0, problem.flowCase.dimension));
    expect(relativeError(atInlet.pressure, (2 * 0.7 * 0.3) / conductance)).toBeLessThan(tolerance);
  });

  test('over a bed in 3D', async () => {
    const { at } = await solved({
      domain: { x: [0, 2], y: [0, 1], z: [-0.3, w] },
      fluid: { ...fluid, stress: 'gradient' },
      bed: { permeability: K, top: 0 },
      interface: { law: 'saffman', alpha: 0.8 },
      boundary: [...boundary, ...['front', 'back'].map((side) => ({ side, slip: true }))],
      method: { resolution: 2 },
    });
    const conductance = w ** 3 / 12 + (w ** 3 * slip) / (4 * (w + slip)) + 0.3 * K;
    expect(relativeError(at([0, 0.3, 0.2]).pressure, (2 * 0.7 * 0.3) / conductance)).toBeLessThan(1e-9);
  });

  test('at each time', async () => {
    const { balance } = await solved({
      domain: { x: [0, 2], y: [0, w] },
      fluid: { ...fluid, density: 1 },
      boundary: [{ side: 'left', rate: '0.2*t' }, boundary[1]],
      time: { end: 1.5, step: 0.5 },
      method: { resolution: 4 },
    });
    expect(balance.pieces[1]).toBeCloseTo(0.3, 11);
  });
});

test('a resolved flow refuses a case around an axis', async () => {
  const domain = { x: [0, 1], y: [0, 1], axisymmetric: 'y' };
  await expect(resolveCase({ fluid, domain } as never)).rejects.toThrow(/domain.axisymmetric: the grains/);
});
