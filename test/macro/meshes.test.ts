import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { rotate } from '../../src/geometry/plane/point.js';
import { solveCase } from '../../src/index.js';
import { ordersOf } from '../manufactured/problem.js';
import { doubleLidErrors, DOUBLE_LID } from './double-lid.js';
import { BOX, errorsWith, LAW_CASES, leastOrders, manufactured } from './law-cases.js';
import { writeMesh } from './write-mesh.js';

const folder = mkdtempSync(join(tmpdir(), 'interstice-'));
afterAll(() => rmSync(folder, { recursive: true }));
const meshOf = (mesh) => writeMesh(join(folder, 'mesh.msh'), mesh);
const near = (value: number, digits: number) => expect.closeTo(value, digits);

const flat = (s: number, t: number) => [s, t - 0.5];
const ring = (s: number, t: number) => rotate([3 - 2 * t, 0], 360 * s);

function turnedCase(angle: number, law: string) {
  const [cos, sin] = rotate([1, 0], angle);
  const lid = `sin(pi * (${cos}*x + ${sin}*y))`;
  return solveCase({
    domain: { mesh: meshOf({ steps: [6, 6], map: (s, t) => rotate(flat(s, t), angle) }) },
    fluid: { viscosity: 1, density: 1 },
    gravity: rotate([0.3, -1], angle),
    bed: { cell: 'cells/ellipse.json', scale: 0.3 },
    interface: { law },
    boundary: [
      { tag: 'top', velocity: rotate([1, -0.2], angle).map((part) => `${part} * ${lid}`) },
      { tag: 'left-fluid', slip: true },
      { tag: 'right-fluid', pressure: 0.5 },
      { tag: 'left-bed', flux: -0.01 },
      { tag: 'bottom', pressure: 1 },
    ],
    method: { estimate: false },
    probes: [rotate([0.3, 0.1], angle), rotate([0.8, -0.22], angle)],
  });
}

test.each(['generalized', 'beavers-joseph', 'jaeger-mikelic', 'forced-infiltration'])(
  'a rotated case gives the rotated answer under %s',
  async (law) => {
    const digits = /^[jf]/.test(law) ? 5 : 11;
    const [plain, turned] = [await turnedCase(0, law), await turnedCase(117, law)];
    plain.probes.forEach(({ velocity, pressure }, k) => {
      expect(turned.probes[k].velocity).toEqual(rotate(velocity, 117).map((part) => near(part, digits)));
      expect(turned.probes[k].pressure).toBeCloseTo(pressure, digits);
    });
    expect(turned.fluxes.boundary).toMatchObject(
      plain.fluxes.boundary.map(({ value }) => ({ value: near(value, digits) })),
    );
  },
);

test('a periodic mesh meets the double lid, within its estimate', async () => {
  const height = -0.05 * (0.5 - Math.sqrt(0.1));
  const map = (s, t) => [s, t - 0.5 + height * (1 - Math.abs(2 * t - 1))];
  const { probes } = await solveCase({
    domain: { mesh: meshOf({ steps: [8, 8], map }), periodic: 'x' },
    fluid: { viscosity: 1 },
    bed: { cell: 'cells/ellipse.json', scale: 0.05 },
    boundary: [{ tag: 'top', velocity: ['sin(2*pi*x)', 0] }],
    method: { degree: 4 },
    probes: DOUBLE_LID.map((row) => row.slice(0, 2)),
  });
  const { velocity, each } = doubleLidErrors(probes);
  expect(velocity).toBeLessThan(1e-4);
  each.forEach((error, k) => expect(error.velocity).toBeLessThan(probes[k].error.velocity + 5e-8));
});

test('boundary values that leave nothing to solve are no singular system', async () => {
  const { fluxes } = await solveCase({
    domain: { mesh: 'test/case/meshes/square-4.1-ascii.msh' },
    fluid: { viscosity: 1 },
    bed: { permeability: 1, tag: 'the bed' },
    boundary: [
      { tag: 'sides', pressure: 'x' },
      { tag: 7, pressure: 'x' },
    ],
  });
  expect(fluxes.boundary).toMatchObject([{ value: near(0, 12) }, { value: near(0, 12) }]);
});

// The fluid fills 1 < r < 2 and the bed 2 < r < 3.
const annulus = (boundary, coupling = {}) =>
  solveCase({
    domain: { mesh: meshOf({ steps: [20, 4], map: ring, isCurved: true, isClosed: true }) },
    fluid: { viscosity: 1 },
    bed: { permeability: 0.04 },
    interface: coupling,
    boundary,
    method: { degree: 4, estimate: false },
    probes: [rotate([1.5, 0], 90), rotate([1.999, 0], 9), rotate([2.5, 0], 180)],
  });

test('a cylinder turns in a porous sleeve as the closed form says', async () => {
  // v = A r + B/r with v(1) = 1, and v(2) = b × 2B/4 for the slip length b = 0.2.
  const B = 2 / 1.6;
  const speedAt = (r: number) => (1 - B) * r + B / r;
  const { probes } = await annulus([{ tag: 'top', velocity: ['-y', 'x'] }], { law: 'saffman' });
  expect(probes[0].velocity).toEqual([near(-speedAt(1.5), 3), near(0, 3)]);
  expect(probes[1]).toMatchObject({
    region: 'fluid',
    velocity: rotate([0, speedAt(1.999)], 9).map((part) => near(part, 3)),
  });
});

test('a well in a ring has the logarithmic pressure, and the jump of the normal stress', async () => {
  const { probes, fluxes } = await annulus([
    { tag: 'top', flux: -1 },
    { tag: 'bottom', pressure: 0 },
  ]);
  expect(probes[2]).toMatchObject({ velocity: [near(-0.4, 3), near(0, 3)], pressure: near(25 * Math.log(3 / 2.5), 3) });
  expect(probes[0].pressure).toBeCloseTo(25 * Math.log(1.5) - 0.5, 2);
  expect(fluxes.boundary[1].value).toBeCloseTo(2 * Math.PI, 5);
});

test.each([true, false])(
  'a slip wall that is round does not brake the flow (curved elements: %s)',
  async (isCurved) => {
    const { probes } = await solveCase({
      domain: { mesh: meshOf({ steps: [40, 4], map: ring, isCurved, isClosed: true }) },
      fluid: { viscosity: 1, stress: 'symmetric' },
      boundary: [
        { tag: 'top', velocity: ['-y', 'x'] },
        { tag: 'bottom', slip: true },
      ],
      method: { estimate: false },
      probes: [[2.5, 0]],
    });
    expect(probes[0].velocity).toEqual([near(0, 6), near(2.5, 6)]);
  },
);

test('a wavy interface keeps the proper order', async () => {
  const jones = LAW_CASES.find(({ name }) => name === 'Beavers–Joseph–Jones');
  const wavy = (s, t) => [s, t - 0.5 + 0.1 * Math.sin(5 * s) * Math.sin(Math.PI * t)];
  const tags = ['top', 'left-fluid', 'right-fluid', 'left-bed', 'right-bed', 'bottom'];
  const boundary = BOX.boundary.map((piece, k) => ({ ...piece, side: undefined, range: undefined, tag: tags[k] }));
  const permeability = [
    [0.2, 0.075],
    [0.075, 0.125],
  ];
  const errors = [];
  for (const steps of [8, 16]) {
    const domain = { mesh: meshOf({ steps: [steps, steps], map: wavy, isCurved: true }) };
    errors.push(errorsWith(await manufactured(jones, { ...BOX, domain, bed: { permeability }, boundary }), {}));
  }
  ordersOf(...errors).forEach((order, k) => expect(order).toBeGreaterThan(leastOrders(jones, {})[k]));
});

test.each([
  [{ bed: { permeability: 1, tag: 'bead' } }, 'bed.tag: unknown physical surface "bead". Did you mean "bed"?'],
  [{ boundary: [{ tag: 'tip', slip: true }] }, 'boundary[0].tag: unknown physical curve "tip". Did you mean "top"?'],
  [{ boundary: [{ side: 'top', slip: true }] }, 'boundary[0].side: on a mesh'],
  [{ probes: [[0, 0]] }, 'probes[0]: (0, 0) is outside the mesh'],
  [{ method: { scheme: 'staggered' } }, 'staggered does not take a mesh file'],
  [{ method: { resolution: 8 } }, 'method.resolution: the mesh sets it'],
  [{ bed: { cell: 'cells/circle.json', scale: 0.1 }, interface: { law: 'jaeger-mikelic' } }, 'a straight interface'],
])('on a mesh, %j is refused', async (change, message) => {
  const domain = { mesh: meshOf({ steps: [8, 2], map: ring, isClosed: true }) };
  await expect(solveCase({ domain, fluid: { viscosity: 1 }, ...change })).rejects.toThrow(message);
});
