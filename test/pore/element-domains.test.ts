// Elements on meshes, in layers and with porous beds.
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resolveCase, validateCase } from '../../src/index.js';
import { writeMesh } from '../macro/write-mesh.js';
import { resolvable } from '../../src/api/pore/resolve.js';
import { readCase } from '../../src/input/case/read.js';
import { interfaceFluxes, uncountedBeds } from '../../src/pore/fluxes.js';
import { missingWallsText } from '../../src/macro/physics/regime.js';

const fluid = { viscosity: 2 };
const folder = mkdtempSync(join(tmpdir(), 'element-domains-'));
const turned = ([x, y]: number[], angle = 0.4) => [
  x * Math.cos(angle) - y * Math.sin(angle),
  x * Math.sin(angle) + y * Math.cos(angle),
];

const bend = { steps: [4, 2], isCurved: true, map: (s, t) => turned([1 + t, 0], (s * Math.PI) / 2) };
const mesh = writeMesh(join(folder, 'bend.msh'), bend);

test('a circular slip wall has no shear, so the fluid turns as a solid', { tags: ['slow'] }, async () => {
  const turning = ['bottom', 'left-bed', 'left-fluid', 'right-bed', 'right-fluid'].map((tag) => ({
    tag,
    velocity: ['-y', 'x'],
  }));
  const { probes } = await resolveCase({
    domain: { mesh },
    fluid,
    boundary: [...turning, { tag: 'top', slip: true }],
    probes: [[1.1, 1.6]],
  });
  expect(probes[0].velocity).toEqual([expect.closeTo(-1.6, 3), expect.closeTo(1.1, 3)]);
});

test('a bend keeps its circular walls', async () => {
  const ends = ['left', 'right'].flatMap((end, k) =>
    ['bed', 'fluid'].map((part) => ({ tag: `${end}-${part}`, pressure: 1 - k })),
  );
  const { fluxes, method } = await resolveCase({ domain: { mesh }, fluid, boundary: ends });
  // Dean's flow between the radii 1 and 2 carries (Δp/θ)(3 − 16 ln²2 / 3)/(8μ).
  const exact = ((2 / Math.PI) * (3 - (16 * Math.log(2) ** 2) / 3)) / (8 * fluid.viscosity);
  expect(method).toMatchObject({ name: 'fem', reason: 'a lattice takes boxes only' });
  expect((fluxes.boundary[2].value + fluxes.boundary[3].value) / exact).toBeCloseTo(1, 4);
});

const cell = 'cells/ellipse.json';
const slanted = { steps: [3, 2], map: (s, t) => turned([3 * s, 4 * t - 2]) };
const onMesh = {
  domain: { mesh: writeMesh(join(folder, 'slanted.msh'), slanted) },
  fluid,
  bed: { cell, scale: 1 },
  interface: { offset: 0.1 },
  boundary: [
    { tag: 'left-fluid', rate: 3 },
    { tag: 'top', slip: true },
    { tag: 'bottom', pressure: 0 },
  ],
};

test('a slanted mesh has the flow of the same case on boxes', { tags: ['slow'] }, async () => {
  const probes = [
    [1.3, 0.7],
    [2.05, -0.9],
  ];
  const onBoxes = {
    domain: { x: [0, 3], y: [-2, 2] },
    fluid,
    bed: { cell, scale: 1, top: 0.5 - Math.sqrt(0.1) - 0.1 },
    interface: { offset: 0.1 },
    boundary: [
      { side: 'left', range: [0, 2], velocity: ['9 * y * (4 - y) / 16', 0] },
      { side: 'top', slip: true },
      { side: 'bottom', pressure: 0 },
    ],
    probes,
  };
  const options = { method: 'fem', tol: 1e-3 };
  const expected = await resolveCase(onBoxes, options);
  const result = await resolveCase({ ...onMesh, probes: probes.map((at) => turned(at)) }, options);
  expect(result.fluxes.interface.value / -3).toBeCloseTo(1, 3);
  result.probes.forEach(({ velocity, pressure, region }, k) => {
    expect(region).toBe(expected.probes[k].region);
    expect(pressure / expected.probes[k].pressure).toBeCloseTo(1, 3);
    turned(expected.probes[k].velocity).forEach((component, axis) => expect(velocity[axis]).toBeCloseTo(component, 2));
  });
});

test('the averages of a mesh are over single cells', async () => {
  await expect(validateCase(onMesh, { averaging: 'ensemble' })).rejects.toThrow(/needs a domain of boxes/);
});

test('the walls of a layer give Brinkman’s profile', async () => {
  const boundary = [
    { side: 'left', pressure: 8 },
    { side: 'right', pressure: 0 },
  ];
  const depth = 0.1;
  const { fluxes } = await resolveCase(
    { domain: { x: [0, 2], y: [0, 1], depth }, fluid, boundary },
    { method: 'fem', tol: 1e-3 },
  );
  const half = Math.sqrt(3) / depth;
  const exact = ((4 * depth ** 3) / (12 * fluid.viscosity)) * (1 - Math.tanh(half) / half);
  expect(fluxes.boundary[1].value / exact).toBeCloseTo(1, 4);
});

test('a porous bed beside a bed of grains obeys Darcy’s law', async () => {
  const { probes } = await resolveCase({
    domain: { x: [0, 6], y: [0, 1], periodic: 'y' },
    fluid,
    beds: [
      {
        x: [0.5, 2.5],
        permeability: [
          [2e-3, 1e-3],
          [1e-3, 3e-3],
        ],
      },
      { x: [4.5, 5], cell: 'cells/circle.json', scale: 1 },
    ],
    boundary: [
      { side: 'left', velocity: [1, 0] },
      { side: 'right', pressure: 0 },
    ],
    probes: [
      [1, 0.3],
      [2, 0.3],
    ],
  });
  // With no gradient along y, the flux is K₁₁ and K₁₂ times that along x.
  expect((probes[0].pressure - probes[1].pressure) / (fluid.viscosity / 2e-3)).toBeCloseTo(1, 3);
  expect(probes[0]).toMatchObject({ region: 'bed', velocity: [expect.closeTo(1, 3), expect.closeTo(0.5, 3)] });
});

const block = { cell, scale: 0.5, x: [1, 3], y: [0, 1] };
const channel = { domain: { x: [0, 4], y: [0, 3] }, fluid, boundary: [{ side: 'top', velocity: [1, 0] }] };

test('an ensemble is refused for a bed that ends, since all its members would be the same', async () => {
  await expect(validateCase({ ...channel, beds: [block] }, { averaging: 'ensemble' })).rejects.toThrow(
    /beds\[0\] ends along x/,
  );
});

test('the part of a face that a porous bed covers is no interface', async () => {
  const lid = { permeability: 1e-3, x: [1, 1.5], y: [1, 2] };
  const { flow } = resolvable(await readCase({ ...channel, beds: [block, lid] }));
  const upwards = { at: () => ({ velocity: [0, 1] }) };
  const rising = {
    flow: upwards,
    coarser: [{ flow: upwards, errorFactor: 1 }],
    hiddenError: 0,
    errors: { velocity: 0 },
  };
  expect(interfaceFluxes(rising, flow).net.value).toBeCloseTo(1.5, 2);
  expect(uncountedBeds(flow)).toEqual([expect.stringContaining('beds[1]')]);
});

test("the walls of a layer lower a cell's K as in Brinkman's channel", () => {
  // With h = 20√K the loss is tanh(10)/10.
  expect(missingWallsText({ key: 'bed' }, 0.01, 2)).toContain('about 10%');
  expect(missingWallsText({ key: 'bed' }, 1e-6, 2)).toBeUndefined();
});
