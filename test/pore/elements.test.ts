import { expect, test } from 'vitest';
import { resolveCase } from '../../dist/index.js';
import { CHANNEL, CHANNEL_PROBES, ELLIPSE_K, probeErrors } from './flows.js';

const fluid = { viscosity: 2 };
const resolve = (given, more = {}) => resolveCase({ fluid, ...given }, { method: 'fem', ...more });
const ENDS = [
  { side: 'left', pressure: 8 },
  { side: 'right', pressure: 0 },
];
const plates = { solids: [{ shape: 'rectangle', center: [0.5, 0.75], size: [1, 0.5] }] };

test.each([
  ['between two pressures', ENDS, (x, y) => [y * (1 - y), 0, 8 - 4 * x]],
  ['under a slip side', [...ENDS, { side: 'top', slip: true }], (x, y) => [y * (2 - y), 0, 8 - 4 * x]],
  [
    'between a flux and a velocity, with the mean pressure zero',
    [
      { side: 'left', flux: 'y * (y - 1)' },
      { side: 'right', velocity: ['y * (1 - y)', 0] },
    ],
    (x, y) => [y * (1 - y), 0, 4 - 4 * x],
  ],
])('a parabola is exact %s', async (_, boundary, exact) => {
  const errors = probeErrors(await resolve({ domain: CHANNEL, boundary, probes: CHANNEL_PROBES }), exact);
  expect(Math.max(errors.velocity, errors.pressure)).toBeLessThan(1e-9);
});

test('plates that lie flush with the sides leave slits, which each carry their own flux', async () => {
  const { fluxes } = await resolve({
    domain: { x: [0, 2], y: [-2, 1] },
    bed: { cell: plates, scale: 1, top: 0 },
    boundary: ENDS,
  });
  expect(fluxes.boundary[1].value).toBeCloseTo((1 + 2 * 0.5 ** 3) / 6, 10);
});

test('a bed that repeats both ways gives Darcy’s flux under a force', { tags: ['slow'] }, async () => {
  const points = 400;
  const { profiles } = await resolve({
    domain: { x: [0, 1], y: [0, 1], periodic: ['x', 'y'] },
    bed: { cell: 'cells/ellipse.json', scale: 0.5, top: 1, force: [2, 0] },
    fluid: { ...fluid, force: [2, 0] },
    profiles: [{ from: [0, 0], to: [0, 1], points: points + 1 }],
  });
  const flux = profiles[0].points.slice(1).reduce((sum, { velocity }) => sum + velocity[0] / points, 0);
  expect(flux / (0.25 * ELLIPSE_K)).toBeCloseTo(1, 4);
});

test('a probe just inside a grain is solid', async () => {
  const [inside, outside] = [0.2499, 0.2501].map((radius) => [0.5 + radius * Math.cos(1), -0.5 + radius * Math.sin(1)]);
  const bed = { cell: 'cells/circle.json', scale: 1, top: 0 };
  const { probes } = await resolve(
    { domain: { x: [0, 1], y: [-1, 0.5] }, bed, boundary: ENDS, probes: [inside, outside] },
    { tol: 1e-2 },
  );
  expect(probes.map(({ region }) => region)).toEqual(['solid', 'bed']);
});

test('a T-shaped domain passes all its inflow through the bed', { tags: ['slow'] }, async () => {
  const { fluxes, converged } = await resolve(
    {
      domain: {
        boxes: [
          { x: [0, 3], y: [0, 1] },
          { x: [1, 2], y: [-1, 0] },
        ],
      },
      bed: { cell: 'cells/staggered-circles.json', scale: 1, top: 0 },
      boundary: [
        { side: 'left', range: [0, 1], velocity: ['sin(pi * y)', 0] },
        { side: 'bottom', range: [1, 2], pressure: 0 },
      ],
    },
    { tol: 1e-3 },
  );
  expect(converged).toBe(true);
  expect(fluxes.boundary[1].value).toBeCloseTo(2 / Math.PI, 9);
});

test.each([
  [{ boundary: [{ side: 'left', range: [-1, -0.5], flux: -1 }] }, /no way out of the pores around/],
  [{ domain: { x: [0, 1.5], y: [-1, 1], periodic: 'x' } }, /not a whole number of cells/],
  [{ bed: { permeability: 1, top: 0 } }, /bed.permeability: this bed has no pores/],
])('what elements cannot take is refused: %#', async (change, cause) => {
  const given = { domain: { x: [0, 2], y: [-1, 1] }, bed: { cell: plates, scale: 1, top: 0 }, ...change };
  await expect(resolve(given)).rejects.toThrow(cause);
});
