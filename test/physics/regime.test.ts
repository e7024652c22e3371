import { expect, test } from 'vitest';
import { solveCase } from '../../src/index.js';
import { ductExcess } from '../../src/geometry/depth-average.js';

const fluid = { viscosity: 1e-3, density: 1000 };
const method = { resolution: 8, estimate: false };
const driven = (pressure: number | string, outlet: number | string = 0) => [
  { side: 'left', pressure },
  { side: 'right', pressure: outlet },
];
/** Its mean speed is Δp/120, so Re = ρ U 2H/μ = 16.7 Δp. */
const channel = (pressure: number) => ({ domain: { x: [0, 0.01], y: [0, 1e-3] }, boundary: driven(pressure) });
const cavity = (speed: number) => ({
  domain: { x: [0, 0.01], y: [0, 0.01] },
  boundary: [{ side: 'top', velocity: [speed, 0] }],
});
/** Its speed is Δp/1000, so Re = ρ|v|√K/μ = 0.1 Δp. */
const plug = (pressure: number) => ({ ...channel(pressure), bed: { permeability: 1e-8, top: 1e-3 } });
const grains = (scale: number) => ({
  ...cavity(1e-6),
  bed: { cell: { solids: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.25 }] }, scale, top: 0.005 },
});

async function warningsOf(change: object): Promise<string> {
  const { warnings } = await solveCase({ fluid, method, ...change } as never, { threads: 1 });
  return warnings.join('\n');
}

test.each([
  [channel(600), /Reynolds number is (9[7-9]00|10000),.*turbulent/],
  [{ ...channel(600), fluid: { ...fluid, inertia: true } }, /turbulent, and a laminar flow/],
  [channel(30), /Reynolds number is (490|500|510),.*fluid.inertia/],
  [cavity(3e-3), /leave out inertial forces/],
  [plug(20), /bed: the Reynolds number of its pores, ρ\|v\|√K\/μ, is 2,/],
  [grains(0.0025), /bed: the cell is not small beside the bed, which is only about 1.[78] grains across/],
  [
    { ...channel(1e-3), gravity: [0, -9.81], boundary: driven('1e-3 - 9810*y') },
    /pressure on right is uniform.*changes by 9.8 /,
  ],
  [{ ...channel(1), domain: { ...channel(1).domain, depth: 1e-3 } }, /about 8.5% too much flow/],
])('case %# is outside its model', async (change, message) => {
  expect(await warningsOf(change)).toMatch(message);
});

test.each([
  channel(3),
  cavity(1e-4),
  { ...cavity(3e-3), fluid: { ...fluid, inertia: true } },
  plug(0.2),
  grains(0.001),
  { ...channel(1), gravity: [0, -9.81], boundary: driven('1 - 9810*y', '-9810*y') },
  {
    ...channel(1),
    domain: { ...channel(1).domain, periodic: 'x' },
    gravity: [0.01, -9.81],
    boundary: [{ side: 'top', pressure: 0 }],
  },
  { ...channel(1), domain: { ...channel(1).domain, depth: 1e-4 } },
])('case %# is within it', async (change) => {
  expect(await warningsOf(change)).toBe('');
});

test('the averaged model tends to the duct in both limits', () => {
  expect(Math.abs(ductExcess(1, 1e-3))).toBeLessThan(1e-4);
  expect(Math.abs(ductExcess(1, 1e3))).toBeLessThan(1e-3);
});
